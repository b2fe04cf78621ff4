namespace R2Bandit.Methods.TwoArms;

/// <summary>One stage at the prior.</summary>
/// <param name="Value">The stage's value.</param>
/// <param name="Share">The first arm's share.</param>
/// <param name="FutureDifference">
/// By the stage's own value, the future after pulling the first arm minus that after the second.
/// </param>
internal readonly record struct PriorAnswer(double Value, double Share, double FutureDifference);

/// <summary>
/// What outlives a sweep: every stage at the prior, and the last stage's early allocations if wanted.
/// </summary>
internal sealed class SweepRecord(int stages, AllocationTable? table)
{
    private readonly int rounds = table?.Rounds ?? 0;
    private long visitedStates;

    public PriorAnswer[] Prior { get; } = new PriorAnswer[stages];

    /// <summary>How much the states that were left out can add to a value.</summary>
    public double SkippedValue { get; set; }

    public long VisitedStates => visitedStates;

    public void Count(long states) => Interlocked.Add(ref visitedStates, states);

    public bool Tabulates(int totalPulls) => totalPulls < rounds;

    public unsafe void Store(int pulls1, int wins1, int pulls2, double* shares) =>
        table!.Store(pulls1, wins1, new ReadOnlySpan<double>(shares, pulls2 + 1));
}
