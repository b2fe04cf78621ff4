namespace R2Bandit.Methods.Ladders;

/// <summary>A two-armed problem that can be solved with its rungs any distance apart.</summary>
internal interface ILadder
{
    /// <summary>
    /// Whether a tie is so unlikely, below about 1e-88, that only the value's order of magnitude is found.
    /// </summary>
    bool IsFarFromTie { get; }

    /// <summary>The smaller of the two priors' counts.</summary>
    double LeastCount { get; }

    /// <summary>Whether a Beta prior has nearly all of its mass at 0 or 1.</summary>
    bool IsSpiked => false;

    /// <summary>The beliefs that a solve visits, and its memory.</summary>
    (double Beliefs, double Bytes) Cost(double spacing);

    /// <summary>
    /// Each stage at the prior. The error is of first order in the spacing, with a small coefficient.
    /// </summary>
    ValueAndBenefits[] Solve(double spacing, RunControl run);
}

/// <summary>A ladder with its arms in the other order.</summary>
internal sealed class SwappedLadder(ILadder ladder) : ILadder
{
    public bool IsFarFromTie => ladder.IsFarFromTie;

    public double LeastCount => ladder.LeastCount;

    public bool IsSpiked => ladder.IsSpiked;

    public (double Beliefs, double Bytes) Cost(double spacing) => ladder.Cost(spacing);

    public ValueAndBenefits[] Solve(double spacing, RunControl run) =>
        Array.ConvertAll(ladder.Solve(spacing, run), found => found.Swapped());
}
