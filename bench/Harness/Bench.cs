using System.Diagnostics;
using R2Bandit.Runtime;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>One run of the benchmarks: its shared baseline, its clock and its verdicts.</summary>
internal sealed class Bench(string[] arguments)
{
    // How many times worse than the published figure is a regression. Runs on a shared host differ by up to 1.5.
    private const double Noise = 1.75;

    // The machine of the published figures. The baselines gain less from lanes, and nothing from cores.
    private const double PublishedCores = 2, PublishedLanes = 4;

    private static readonly double SlowerMachine =
        Math.Max(1, PublishedCores / Environment.ProcessorCount) * Math.Max(1, PublishedLanes / (int)Lanes.Widest);

    private readonly Thresholds published = new(Built("../../bench/thresholds.tsv"));
    private readonly Lazy<ProcessCost> sweep = new(() => ProcessCost.Measure(Built("sweep"), ["400"]));

    /// <summary>The words after the benchmark's name.</summary>
    public string[] Arguments { get; } = arguments;

    /// <summary>baseline/sweep.cpp at a truncation of 400, measured once in this run.</summary>
    public ProcessCost Sweep => sweep.Value;

    public int Failures { get; private set; }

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

    public static void Report(string what, string figure) => Console.WriteLine($"{what}: {figure}");

    /// <summary>Prints a figure that must meet a requirement on any machine.</summary>
    public void Check(string what, string figure, string requirement, bool holds)
    {
        Report(what, figure);
        Require(holds, $"it must be {requirement}");
    }

    /// <summary>Prints a command's row, with its time in sweeps, and checks it against the published one.</summary>
    public void CompareInSweeps(string command, int runs = 3) => CompareInSweeps(command, Tool(command, runs));

    public void CompareInSweeps(string command, ProcessCost cost) =>
        Compare($"`{command}`", cost, cost.Seconds / Sweep.Seconds, isSpeed: false);

    /// <summary>The same for any process and ratio, with a check of its memory.</summary>
    public void Compare(string label, ProcessCost cost, double ratio, bool isSpeed)
    {
        Compare(label, Invariant($"{Rounded(cost.Seconds)} s | {cost.PeakMebibytes:N0} MiB"), ratio, isSpeed);
        double memory = published.Mebibytes(label);
        Require(!(cost.PeakMebibytes > Noise * memory), Invariant($"the published memory is {memory} MiB"));
    }

    /// <summary>The same for any row. A speed regresses by falling, and a time by rising.</summary>
    public void Compare(string label, string cells, double ratio, bool isSpeed)
    {
        Console.WriteLine($"| {label} | {cells} | {Rounded(ratio)} |");
        double before = published.Ratio(label);
        Require(
            (isSpeed ? before / ratio : ratio / before) <= Noise * SlowerMachine,
            double.IsNaN(before) ? "the row has no threshold" : Invariant($"the published ratio is {before}"));
    }

    /// <summary>To two significant digits, or to a whole number.</summary>
    public static string Rounded(double figure) =>
        figure.ToString(Invariant($"F{Math.Max(0, 1 - Math.Floor(Math.Log10(figure)))}"), provider: null);

    private void Require(bool holds, string reason)
    {
        if (holds)
            return;
        Failures++;
        Console.WriteLine($"FAILED: {reason}.");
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
