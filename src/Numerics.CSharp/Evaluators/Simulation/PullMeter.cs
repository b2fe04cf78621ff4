namespace R2Bandit.Evaluators;

/// <summary>Adds up the pulls of all threads, and reports them as progress.</summary>
internal sealed class PullMeter(double total, RunControl run)
{
    private readonly Lock gate = new();
    private long done;

    public CancellationToken Cancellation => run.Cancellation;

    public void Add(long pulls)
    {
        // Reporting under the lock keeps the fractions in order.
        lock (gate)
            run.Checkpoint((done += pulls) / total);
    }
}
