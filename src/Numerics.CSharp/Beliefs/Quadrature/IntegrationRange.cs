namespace R2Bandit.Beliefs;

/// <summary>An unknown arm that may be the best, placed on the axis of an <see cref="IntegrationRange"/>.</summary>
/// <param name="Arm">Its index among all arms.</param>
/// <param name="Density">Its density.</param>
/// <param name="Mode">Where the density peaks.</param>
/// <param name="End">Where the density becomes negligible.</param>
internal sealed record IntegratedArm(int Arm, ArmDensity Density, double Mode, double End);

/// <summary>
/// The stretch of the axis on which the best mean can lie, and the arms that can reach it. It starts at the highest
/// lower end of any arm. Positions are measured from that arm's mode, so that they resolve even the narrowest arm.
/// </summary>
internal sealed class IntegrationRange
{
    /// <param name="arms">At least one is unknown.</param>
    /// <param name="depth">Densities below e^−depth of their peak are left out.</param>
    public IntegrationRange(ReadOnlySpan<Belief> arms, double depth)
    {
        Depth = depth;
        Axis = ArmSet.FamilyOf(arms).Axis;
        Origin = double.NegativeInfinity;
        var densities = new ArmDensity?[arms.Length];
        for (int arm = 0; arm < arms.Length; arm++)
        {
            var density = densities[arm] = arms[arm].IsKnown ? null : arms[arm].Family.Density(arms[arm]);
            double mode = density?.Mode ?? Axis.PositionOf(arms[arm].Mean);
            double reach = density?.Reach(depth, -1) ?? 0;
            if (mode - Origin > Start - reach)
                (Origin, Start, StartsAtKnownArm) = (mode, reach, density is null);
        }

        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (densities[arm] is not { } density)
                continue;
            double end = density.Mode - Origin + density.Reach(depth, 1);
            if (end > Start)
                Arms.Add(new IntegratedArm(arm, density, density.Mode - Origin, end));
        }
    }

    public double Depth { get; }

    public Axis Axis { get; }

    public double Origin { get; }

    public double Start { get; }

    /// <summary>Whether the start is the mean of the best known arm, which wins when all others fall short.</summary>
    public bool StartsAtKnownArm { get; }

    public List<IntegratedArm> Arms { get; } = [];

    /// <summary>Where the last density becomes negligible.</summary>
    public double End => Arms.Aggregate(Start, (most, arm) => Math.Max(most, arm.End));

    /// <inheritdoc cref="ArmDensity.WidestPanel"/>
    public double WidestPanel(double left)
    {
        double width = double.MaxValue;
        foreach (var arm in Arms)
            width = Math.Min(width, arm.Density.WidestPanel(Origin + left));
        return width;
    }
}
