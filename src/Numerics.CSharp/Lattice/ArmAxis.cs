using R2Bandit.Beliefs;

namespace R2Bandit.Lattice;

/// <summary>One arm's side of a lattice: the beliefs that it can reach from its prior, by pulls and wins.</summary>
/// <param name="prior">The belief before any pull.</param>
/// <param name="depth">The most pulls that the lattice gives the arm.</param>
internal sealed class ArmAxis(Belief prior, int depth)
{
    // A deeper axis can only stand beside shallow ones, so few blocks would share its slices.
    private const int DeepestRemembered = 2048;

    // Tuned: how far a caller's shapes may have drifted from whole steps, as by being stored with few digits.
    private const double Drift = 2e-6;

    private readonly ArmSlice?[] slices = new ArmSlice?[Math.Min(depth, DeepestRemembered) + 1];

    public Belief Prior { get; } = prior;

    public int Depth { get; } = depth;

    /// <summary>Whether wins are counted. A known arm's matter only to a policy that looks at its rewards.</summary>
    public bool Branches { get; init; } = !prior.IsKnown;

    /// <summary>Whether the arm becomes a point mass at its full depth.</summary>
    public bool IsTruncated { get; private init; }

    /// <summary>The axis of an arm that is known once α + β reaches the truncation.</summary>
    public static ArmAxis Truncated(Belief prior, int truncation) =>
        new(prior, DepthOf(prior, truncation)) { IsTruncated = true };

    /// <summary>
    /// The pulls that take α + β to the truncation. A count that misses it by rounding has reached it.
    /// </summary>
    public static int DepthOf(Belief prior, int truncation) =>
        (int)Math.Max(0, Math.Ceiling(truncation * (1 - 1e-15) - prior.Count));

    /// <summary>The number of beliefs after the given pulls.</summary>
    public int Width(int pulls) => Branches ? pulls + 1 : 1;

    public bool IsKnownAfter(int pulls) => Prior.IsKnown || (IsTruncated && pulls == Depth);

    public ArmSlice Slice(int pulls) =>
        pulls < slices.Length ? slices[pulls] ??= new ArmSlice(this, pulls) : new ArmSlice(this, pulls);

    public Belief After(int pulls, int wins)
    {
        var belief = Prior.Observe(pulls, Branches ? wins : pulls * Prior.Mean);
        return IsKnownAfter(pulls) ? belief.AsKnown() : belief;
    }

    /// <summary>The pulls and wins that lead from the prior to a belief. A known arm stays at the start.</summary>
    /// <exception cref="BanditInputException">No whole numbers of wins and losses lead there.</exception>
    public (int Pulls, int Wins) Locate(in Belief belief)
    {
        if (Prior.IsKnown && Ties.IsBestKnown(belief, Prior.Mean))
            return (0, 0);
        double wins = Math.Round(belief.Alpha - Prior.Alpha);
        double losses = Math.Round(belief.Beta - Prior.Beta);
        double miss = Math.Abs(Prior.Alpha + wins - belief.Alpha) + Math.Abs(Prior.Beta + losses - belief.Beta);
        bool isOnLattice = miss <= Math.Max(Drift, Ties.Tolerance * belief.Count);
        if (isOnLattice && wins >= 0 && losses >= 0 && wins + losses <= Depth)
            return ((int)(wins + losses), (int)wins);
        throw BanditInputException.Because(
            $"This policy was solved for {Prior} and up to {Depth} more wins or losses, which cannot give {belief}.");
    }
}
