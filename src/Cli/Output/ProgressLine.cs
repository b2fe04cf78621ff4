using System.Diagnostics;

namespace R2Bandit.Cli.Output;

/// <summary>
/// The percentage done and the time left, on standard error: only on a terminal, once a run is slow, and erased at the
/// end.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, string activity) : IProgress<double>, IDisposable
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan nextDraw = TimeSpan.FromSeconds(0.5);
    private int drawnLength;

    /// <summary>The library's run control for one of some equal steps, reporting here and stopping on Ctrl-C.</summary>
    public RunControl Control(int? threads, int step = 0, int steps = 1) => new()
    {
        Threads = threads ?? Environment.ProcessorCount,
        Progress = terminal.ShowsProgress ? new Part(this, step, steps) : null,
        Cancellation = terminal.Cancellation,
    };

    /// <summary>Assumes that the pace so far goes on. The first seconds are mostly start-up, and give none.</summary>
    public static string TimeLeft(TimeSpan elapsed, double fractionDone) =>
        (elapsed.TotalSeconds * (1 - fractionDone) / fractionDone) switch
        {
            _ when elapsed.TotalSeconds < 2 || fractionDone <= 0 => "",
            < 90 and var seconds => $", about {Math.Ceiling(seconds):0} s left",
            < 90 * 60 and var seconds => $", about {seconds / 60:0} min left",
            var seconds => $", about {seconds / 3600:N1} h left",
        };

    public void Report(double value)
    {
        lock (gate)
        {
            if (clock.Elapsed < nextDraw)
                return;
            nextDraw = clock.Elapsed + TimeSpan.FromSeconds(0.1);
            string line = $"{activity} {100 * value,3:0}%{TimeLeft(clock.Elapsed, value)}".PadRight(drawnLength);
            drawnLength = line.Length;
            terminal.Error.Write($"\r{line}");
        }
    }

    public void Dispose()
    {
        if (drawnLength > 0)
            terminal.Error.Write($"\r{new string(' ', drawnLength)}\r");
    }

    private sealed class Part(ProgressLine line, int step, int steps) : IProgress<double>
    {
        public void Report(double value) => line.Report((step + value) / steps);
    }
}
