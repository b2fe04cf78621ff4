namespace R2Bandit.TwoArms;

/// <summary>One Beta arm of the lattice: its prior, and the number of pulls after which it is known.</summary>
internal readonly record struct LatticeArm(double Alpha, double Beta, int Depth)
{
    public static LatticeArm Of(Belief prior, int truncation) =>
        new(prior.Alpha, prior.Beta, DepthOf(prior, truncation));

    /// <summary>
    /// The pulls that take α + β to the truncation. A count that misses it by rounding has reached it.
    /// </summary>
    public static int DepthOf(Belief prior, int truncation) =>
        (int)Math.Max(0, Math.Ceiling(truncation * (1 - 1e-15) - prior.Count));

    public double Count(int pulls) => Alpha + Beta + pulls;

    public double Mean(int pulls, int wins) => (Alpha + wins) / Count(pulls);

    public (double Alpha, double Beta) Shapes(int pulls, int wins) => (Alpha + wins, Beta + (pulls - wins));
}
