namespace R2Bandit.Methods.TwoArms;

/// <summary>One sweep of the lattice.</summary>
/// <param name="First">The arm whose state picks a row.</param>
/// <param name="Second">The arm whose wins run along a row.</param>
/// <param name="Stages">The values kept at each state: the policy's own, and one for each improvement.</param>
/// <param name="Power">The power of each round's regret.</param>
/// <param name="TabulatedRounds">The rounds whose allocations are kept, or 0.</param>
internal sealed record LatticeProblem(
    LatticeArm First, LatticeArm Second, int Stages, double Power, int TabulatedRounds)
{
    /// <summary>
    /// Pulls along each side of a tile, tuned so that the tile's planes stay in a core's second-level cache.
    /// </summary>
    public int TileSide { get; init; } = Stages switch { 1 => 24, 2 => 18, <= 4 => 14, _ => 8 };

    /// <summary>The bound on the error from skipping states is derived for powers of 2 and above.</summary>
    public bool SkipsFarStates { get; init; } = Power >= 2;

    /// <summary>With equal priors, half of the lattice mirrors the other.</summary>
    public bool IsSymmetric => First == Second;

    /// <summary>
    /// Doubles from one row to the next: an odd number of cache lines, so that rows spread over the cache.
    /// </summary>
    public int Stride { get; } = StrideFor(Second.Depth + 1);

    public static int StrideFor(int length) => ((length / Lanes.Most + 2) | 1) * Lanes.Most;
}
