using System.Diagnostics;

namespace R2Bandit.Cli.Output;

/// <summary>A percentage on standard error: only on a terminal, once a run is slow, and erased at the end.</summary>
internal sealed class ProgressLine(Terminal terminal, string activity) : IProgress<double>, IDisposable
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan nextDraw = TimeSpan.FromSeconds(0.5);
    private int drawnLength;

    /// <summary>The library's run control, reporting here and stopping on Ctrl-C.</summary>
    public RunControl Control(int? threads) => new()
    {
        Threads = threads ?? Environment.ProcessorCount,
        Progress = terminal.ShowsProgress ? this : null,
        Cancellation = terminal.Cancellation,
    };

    public void Report(double value)
    {
        lock (gate)
        {
            if (clock.Elapsed < nextDraw)
                return;
            nextDraw = clock.Elapsed + TimeSpan.FromSeconds(0.1);
            string line = $"{activity} {100 * value,3:0}%";
            drawnLength = line.Length;
            terminal.Error.Write($"\r{line}");
        }
    }

    public void Dispose()
    {
        if (drawnLength > 0)
            terminal.Error.Write($"\r{new string(' ', drawnLength)}\r");
    }
}
