namespace R2Bandit.TwoArms;

/// <summary>One layer at the prior.</summary>
/// <param name="Value">The layer's value.</param>
/// <param name="Share">The first arm's share.</param>
/// <param name="Extra">
/// By the layer's own value, the future after pulling the first arm minus that after the second.
/// </param>
internal readonly record struct PriorAnswer(double Value, double Share, double Extra);

/// <summary>
/// What outlives a sweep: every layer at the prior, and the last layer's early allocations if wanted.
/// </summary>
internal sealed class SweepRecord(int layers, AllocationTable? table)
{
    private readonly int rounds = table?.Rounds ?? 0;
    private long visitedStates;

    public PriorAnswer[] Prior { get; } = new PriorAnswer[layers];

    /// <summary>How much the states that were left out can add to a value.</summary>
    public double SkippedValue { get; set; }

    public long VisitedStates => visitedStates;

    public void Count(long states) => Interlocked.Add(ref visitedStates, states);

    public bool Tabulates(int totalPulls) => totalPulls < rounds;

    public unsafe void Keep(int pulls1, int wins1, int pulls2, double* shares) =>
        new ReadOnlySpan<double>(shares, pulls2 + 1).CopyTo(table!.Row(pulls1, wins1, pulls2));
}
