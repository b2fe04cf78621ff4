namespace R2Bandit;

/// <summary>An unknown arm that may be the best, placed on the axis of a <see cref="Contest"/>.</summary>
/// <param name="Arm">Its index among all arms.</param>
/// <param name="Bump">Its density.</param>
/// <param name="Mode">Where the density peaks.</param>
/// <param name="End">Where the density becomes negligible.</param>
internal sealed record Contender(int Arm, Bump Bump, double Mode, double End);

/// <summary>
/// The stretch of the axis on which the best mean can lie, and the arms that can reach it. It starts at the highest
/// lower end of any arm. Positions are measured from that arm's mode, so that they resolve even the narrowest arm.
/// </summary>
internal sealed class Contest
{
    /// <param name="arms">At least one is unknown.</param>
    /// <param name="depth">Densities below e^−depth of their peak are left out.</param>
    public Contest(ReadOnlySpan<Belief> arms, double depth)
    {
        Depth = depth;
        IsLogOdds = ArmSet.Family(arms) == BeliefKind.Beta;
        Origin = double.NegativeInfinity;
        var bumps = new Bump?[arms.Length];
        for (int arm = 0; arm < arms.Length; arm++)
        {
            var bump = bumps[arm] = arms[arm].IsKnown ? null : new Bump(arms[arm]);
            double mode = bump?.Mode ?? (IsLogOdds ? Elementary.Logit(arms[arm].Mean) : arms[arm].Mean);
            double reach = bump?.Reach(depth, -1) ?? 0;
            if (mode - Origin > Start - reach)
                (Origin, Start, StartsAtKnownArm) = (mode, reach, bump is null);
        }

        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (bumps[arm] is { } bump && bump.Mode - Origin + bump.Reach(depth, 1) is var end && end > Start)
                Contenders.Add(new Contender(arm, bump, bump.Mode - Origin, end));
        }
    }

    public double Depth { get; }

    public bool IsLogOdds { get; }

    public double Origin { get; }

    public double Start { get; }

    /// <summary>Whether the start is the mean of the best known arm, which wins when all others fall short.</summary>
    public bool StartsAtKnownArm { get; }

    public List<Contender> Contenders { get; } = [];
}
