using System.Runtime.ExceptionServices;

namespace R2Bandit;

/// <summary>
/// How a long computation runs. Nothing here changes a result, except that a low memory limit can stop a refinement
/// short of its tolerance.
/// </summary>
public sealed record RunControl
{
    /// <summary>The most threads to use. The default is one for each core.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1
            ? value
            : throw BanditInputException.Because($"The number of threads must be at least 1, not {value}.");
    } = Environment.ProcessorCount;

    /// <summary>Receives the fraction of the work that is done, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the computation promptly, with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// The most bytes that a call may plan on; a larger problem is refused before it starts. The default is half of
    /// what the machine or container has.
    /// </summary>
    public long MemoryLimit
    {
        get;
        init => field = value >= 1
            ? value
            : throw BanditInputException.Because($"The memory limit must be at least 1 byte, not {value}.");
    } = Limits.DefaultMemory;

    internal static RunControl Default { get; } = new();

    /// <summary>The same control for work whose progress is not shown.</summary>
    internal RunControl Quiet => this with { Progress = null };

    /// <summary>Tests narrow this to run every width on one machine.</summary>
    internal VectorWidth Width { get; init; } = Lanes.Widest;

    /// <summary>Reports progress, and throws if the caller has asked to stop.</summary>
    internal void Checkpoint(double fractionDone)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(fractionDone);
    }

    /// <summary>The control for one of several equal steps: its progress fills only its part of the whole.</summary>
    internal RunControl Step(int index, int count) =>
        Progress is null ? this : this with { Progress = new StepProgress(Progress, index, count) };

    /// <summary>Runs the body for 0 to count − 1 on the allowed threads, and rethrows a failure as it is.</summary>
    internal void For(int count, Action<int> body)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };
        try
        {
            Parallel.For(0, count, options, body);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    private sealed class StepProgress(IProgress<double> whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / count);
    }
}
