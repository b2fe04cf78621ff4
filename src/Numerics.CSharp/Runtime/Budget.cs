namespace R2Bandit.Runtime;

/// <summary>Counts the work and memory of a method whose cost cannot be known before it starts.</summary>
/// <param name="subject">How a refusal begins.</param>
/// <param name="mostWork">The limit on work, from <see cref="Limits"/>.</param>
/// <param name="run">The limit on memory, and cancellation.</param>
internal sealed class Budget(string subject, double mostWork, RunControl run)
{
    private double bytes;

    /// <summary>What a refusal says would work.</summary>
    public string Advice { get; set; } = "";

    public double Spent { get; private set; }

    /// <exception cref="BanditInputException">The work or the memory is over its limit.</exception>
    public void Spend(double work, double moreBytes = 0)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        (Spent, bytes) = (Spent + work, bytes + moreBytes);
        Require(Spent, bytes);
    }

    /// <summary>Refuses now what is going to take so much in all.</summary>
    public void Require(double work, double peakBytes)
    {
        if (work > mostWork || peakBytes > run.MemoryLimit)
        {
            throw BanditInputException.TooLarge(
                $"{subject} for the limit on {(work > mostWork ? "work" : "memory")}.{Advice}");
        }
    }
}
