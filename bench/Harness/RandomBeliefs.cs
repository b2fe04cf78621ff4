namespace R2Bandit.Benchmarks;

/// <summary>Beliefs for the coverage study. Half of the Beta ones are about rare events.</summary>
internal sealed class RandomBeliefs(Random random)
{
    /// <summary>Rates from 1e-4 to a half, with 0.1 to 1,000 successes, up to a few deviations apart.</summary>
    public Belief[] Betas(int count)
    {
        double rate = random.Next(2) == 0 ? Between(1e-4, 0.02) : Between(0.05, 0.5), usual = Between(0.3, 300);
        return Each(count, () =>
        {
            double wins = usual * Between(1 / 3.0, 3), tilt = Math.Exp(Spread() / Math.Sqrt(1 + wins));
            return Belief.FromBeta(wins, wins * (1 - rate) / rate * tilt);
        });
    }

    /// <summary>Counts from 0.03 to 30,000, and noise variances up to four times apart.</summary>
    public Belief[] Gaussians(int count)
    {
        double usual = Between(1e-4, 10);
        return Each(count, () =>
        {
            double variance = usual * Between(1 / 3.0, 3);
            return Belief.FromGaussian(Spread() * Math.Sqrt(variance), variance, Between(0.5, 2));
        });
    }

    public Belief[] Either(int count) => random.Next(3) == 0 ? Gaussians(count) : Betas(count);

    /// <summary>Shapes up to the given one, down to a twentieth of it.</summary>
    public Belief[] SmallBetas(int count, double most) =>
        Each(count, () => Belief.FromBeta(Between(most / 20, most), Between(most / 20, most)));

    /// <summary>
    /// Two to four arms whose means lie 0.02 to 1 deviations of the noise apart, and the table as text. The first two
    /// scenarios differ in their best arm.
    /// </summary>
    public (JointPrior Prior, string Name) Scenarios(int count)
    {
        var kind = random.GetItems(
            [RewardKind.Bernoulli, RewardKind.Bernoulli, RewardKind.Gaussian, RewardKind.Poisson], 1)[0];
        var (arms, apart) = (random.Next(2, 5), Between(0.02, 1) / 2.5);
        double usual = kind == RewardKind.Bernoulli ? Between(0.02, 0.5) : Between(0.3, 5);
        double Mean(double deviations) => kind switch
        {
            RewardKind.Bernoulli => 1 / (1 + (1 / usual - 1) * Math.Exp(-deviations / Math.Sqrt(usual * (1 - usual)))),
            RewardKind.Poisson => usual * Math.Exp(deviations / Math.Sqrt(usual)),
            _ => deviations,
        };
        double[][] means = Each(count, () => Each(arms, () => Math.Round(Mean(apart * Spread()), 5)));
        if (means[0].IndexOf(means[0].Max()) == means[1].IndexOf(means[1].Max()))
            return Scenarios(count);
        double[] weights = Each(count, () => Math.Round(Between(1, 10), 1));
        var rows = means.Zip(weights, (row, weight) => $"{weight}: {string.Join(',', row)}");
        return (JointPrior.FromScenarios(means, weights, kind), $"{kind} {string.Join(" / ", rows)}");
    }

    /// <summary>A number whose logarithm is uniform.</summary>
    public double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    public Policy OneOf(string names) => Policy.Parse(random.GetItems(names.Split(' '), 1)[0]);

    private static T[] Each<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    private double Spread() => 5 * random.NextDouble() - 2.5;
}
