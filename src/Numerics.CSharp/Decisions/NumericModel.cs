namespace R2Bandit.Decisions;

/// <summary>Rewards of any size, under Gaussian priors. Their noise is estimated, and then taken as known.</summary>
internal sealed class NumericModel(IReadOnlyList<ArmData> arms) : RewardModel
{
    private readonly RewardNoise noise = new(arms);

    public override Evidence Total(ArmData arm) =>
        new(arm.Trials, arm.Mean, noise.Estimate(arm) * noise.Allowance(arm));

    public override PeriodFit Fit(PeriodTable table, CancellationToken stop) => new MeanFit(table);

    public override Belief Posterior(ArmData arm, Evidence? evidence, Belief? prior)
    {
        if (arm.Trials == 0)
        {
            // Under a flat prior an arm without data has no posterior. It starts as wide as the rewards themselves.
            var start = prior
                ?? Belief.FromGaussian(noise.Overall.Mean, Math.Max(noise.Overall.Variance, noise.Shared));
            return Belief.FromGaussian(start.Mean, start.Variance, noise.Shared);
        }

        var (trials, observed, variance) = evidence ?? Total(arm);
        double count = trials + (variance / prior?.Variance ?? 0);
        double mean = observed + ((prior?.Mean - observed) * (1 - trials / count) ?? 0);
        return new Belief(BeliefKind.Gaussian, mean, variance / count, variance, arm.Trials, arm.Trials * observed);
    }

    public override void Explain(PeriodFit? fit, List<string> notes) =>
        ((fit as MeanFit)?.Noise ?? noise).Explain(notes);
}
