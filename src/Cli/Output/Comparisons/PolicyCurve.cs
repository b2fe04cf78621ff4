using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>One policy's regret, exact or simulated, as tables, files and charts all take it.</summary>
internal sealed record PolicyCurve(
    Policy Policy, string Method, int? Truncation, RoundValues Regret, IReadOnlyList<double> Pulls)
{
    /// <summary>Its regret minus the first policy's; null for the first.</summary>
    public RoundValues? Difference { get; init; }

    /// <summary>The moments of the total reward, which exact curves at a truth have.</summary>
    public (double Mean, double Variance)? Reward { get; init; }

    /// <summary>How single runs went, which simulations have.</summary>
    public Risk? Risk { get; init; }

    public Conclusions? Conclusions { get; init; }

    public double Total => Regret[^1];

    /// <summary>Half the width of the total's 95% interval.</summary>
    public double Margin => Regret.Margin(Regret.Count);

    public static PolicyCurve[] From(RegretResult result) =>
    [
        .. result.Policies.Select((curve, at) => new PolicyCurve(
            curve.Policy, curve.Method, curve.Truncation, new RoundValues(curve.CumulativeRegret), curve.ExpectedPulls)
        {
            Difference =
                at == 0 ? null : RoundValues.Between(curve.CumulativeRegret, result.Policies[0].CumulativeRegret),
            Reward = (curve.RewardMean, curve.RewardVariance) is ({ } mean, { } variance) ? (mean, variance) : null,
            Conclusions = curve.Conclusions,
        }),
    ];

    public static PolicyCurve[] From(SimulationResult result) =>
    [
        .. result.Policies.Select((curve, at) => new PolicyCurve(
            curve.Policy, curve.Method, curve.Truncation, new RoundValues(curve.CumulativeRegret, curve.StandardError),
            curve.MeanPulls)
        {
            Difference = at == 0 ? null : new RoundValues(curve.Difference, curve.DifferenceError),
            Risk = new(curve.RegretQuantiles, curve.WrongArmRate),
            Conclusions = curve.Conclusions,
        }),
    ];
}

/// <summary>Percentiles of a run's regret, and the share of runs whose most-pulled arm is not a best one.</summary>
internal sealed record Risk((double P50, double P90, double P99) Quantiles, double WrongArmRate)
{
    /// <summary>The four numbers, as tables show them.</summary>
    public string[] Cells() =>
    [
        .. new[] { Quantiles.P50, Quantiles.P90, Quantiles.P99 }.Select(Wording.ThreeDigits),
        Wording.Percent(WrongArmRate),
    ];
}
