using System.Diagnostics;

namespace R2Bandit.Benchmarks;

/// <summary>One run of the benchmarks: its shared baseline, its clock and its verdicts.</summary>
internal sealed class Bench(string[] arguments)
{
    private readonly Lazy<ProcessCost> sweep = new(() => ProcessCost.Measure(Built("sweep"), ["400"]));

    /// <summary>The words after the benchmark's name.</summary>
    public string[] Arguments { get; } = arguments;

    /// <summary>baseline/sweep.cpp at a truncation of 400, measured once in this run.</summary>
    public ProcessCost Sweep => sweep.Value;

    public int MissedTargets { get; private set; }

    /// <summary>The median run of the tool as a whole process. The command line is split at spaces.</summary>
    public static ProcessCost Tool(string commandLine, int runs = 3, string build = "tool") =>
        Enumerable.Range(0, runs)
            .Select(_ => ProcessCost.Measure(Built($"{build}/r2bandit"), commandLine.Split(' ')))
            .OrderBy(cost => cost.Seconds)
            .ElementAt(runs / 2);

    /// <summary>The median seconds of some work in this process, after one run to warm up.</summary>
    public static double Seconds(Action work, int runs = 3)
    {
        work();
        return Enumerable.Range(0, runs).Select(_ => Time(work)).Order().ElementAt(runs / 2);
    }

    /// <summary>Prints a figure that has no target.</summary>
    public static void Report(string what, string figure) => Console.WriteLine($"{what}: {figure}");

    /// <summary>Prints a figure beside its target. A miss fails the run.</summary>
    public void Report(string what, string figure, string target, bool met)
    {
        MissedTargets += met ? 0 : 1;
        Report(what, $"{figure} (target {target}: {(met ? "met" : "MISSED")})");
    }

    /// <summary>Prints a figure that must be sound whatever the machine. If it is not, the run fails.</summary>
    public void Check(string what, string figure, bool holds)
    {
        MissedTargets += holds ? 0 : 1;
        Report(what, holds ? figure : $"{figure} (FAILED)");
    }

    private static double Time(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static string Built(string name) =>
        Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../bench", name));
}
