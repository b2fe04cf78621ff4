using static System.FormattableString;

namespace R2Bandit;

/// <summary>Plans a batch of pulls that are all made before any of their rewards is seen.</summary>
internal static class BatchPlanner
{
    /// <summary>The policy's shares of a whole batch, at these beliefs and any later ones. Thread-safe.</summary>
    public static SolvedPolicy Prepare(
        IReadOnlyList<Belief> arms, Policy policy, int batch, SolveOptions? options = null, RunControl? run = null)
    {
        if (batch < 1)
            throw BanditInputException.Because($"A batch must hold at least 1 pull, not {batch}.");
        if (batch == 1)
            return Solver.Prepare(arms, policy, options, run);
        string planned = Invariant($"planned for a batch of {batch:N0}");
        if (policy is { Kind: PolicyKind.Ids, Improvements: 0 })
            return new SolvedPolicy(new BatchIdsAllocator(batch), planned);
        // R2 is its own improvement. Its table of values is for squared regret.
        if (policy.Kind == PolicyKind.R2 && arms.Count == 2 && options?.Power is null or 2)
            return new SolvedPolicy(new BatchR2Allocator(arms, batch), $"{planned} by a Gaussian approximation");

        var single = Solver.Prepare(arms, policy, options, run);
        return new SolvedPolicy(
            single.Allocator,
            Invariant($"the mix for one pull ({single.Method}), spread over a batch of {batch:N0}"),
            single.Truncation);
    }

    /// <summary>
    /// Turns shares into whole numbers that sum to the batch, by systematic sampling: each arm gets its quota rounded
    /// down or up, and over the uniform draw it gets its quota on average. So no place in the list is favoured.
    /// </summary>
    /// <param name="shares">Each arm's share; none is below the floor.</param>
    /// <param name="batch">The number of pulls.</param>
    /// <param name="uniform">A draw from [0, 1).</param>
    /// <param name="pulls">Receives each arm's number of pulls.</param>
    /// <param name="floor">The share that rounding must not take an arm below, where whole numbers allow that.</param>
    public static void Apportion(
        ReadOnlySpan<double> shares, int batch, double uniform, Span<int> pulls, double floor = 0)
    {
        int reserved = Reserved(floor * batch, batch / shares.Length);
        int free = batch - reserved * shares.Length;
        double claims = 0;
        foreach (double share in shares)
            claims += Claim(share);

        double claimed = 0;
        int given = 0;
        for (int arm = 0; arm < shares.Length; arm++)
        {
            claimed += Claim(shares[arm]);
            int reached = claimed >= claims ? free : (int)Math.Min(free, free * (claimed / claims) + uniform);
            pulls[arm] = reserved + reached - given;
            given = reached;
        }

        double Claim(double share) => Math.Max(0, share * batch - reserved);
    }

    /// <summary>The floor in whole pulls. The slack keeps 0.07 × 100, which is a hair above 7, at 7.</summary>
    private static int Reserved(double floorPulls, int most) =>
        (int)Math.Min(most, Math.Ceiling(floorPulls * (1 - Minimiser.TieTolerance)));
}
