using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Everything about two arms that a regularizer may name. Only what it names is computed.</summary>
internal readonly struct TwoArmQuantities
{
    private readonly Belief first;
    private readonly Belief second;
    private readonly double chanceSecondIsBest;

    /// <summary>Takes, for each arm, the probability that it is the best and the regret of pulling it.</summary>
    public TwoArmQuantities(
        in Belief first, in Belief second, ReadOnlySpan<double> chances, ReadOnlySpan<double> regrets)
    {
        this.first = first;
        this.second = second;
        (ChanceFirstIsBest, chanceSecondIsBest, Regret1, Regret2) = (chances[0], chances[1], regrets[0], regrets[1]);
    }

    public double Mean1 => first.Mean;

    public double Mean2 => second.Mean;

    public double Variance1 => first.Variance;

    public double Variance2 => second.Variance;

    public double Count1 => first.Count;

    public double Count2 => second.Count;

    public double ChanceFirstIsBest { get; }

    public double Regret1 { get; }

    public double Regret2 { get; }

    public double ExpectedMax => Math.Max(Mean1, Mean2) + Math.Min(Regret1, Regret2);

    public bool MeansAreTied => Ties.Tied(Regret1, Regret2);

    /// <summary>Twice the regret of Thompson Sampling.</summary>
    public double ThompsonRegularizer => 2 * (ChanceFirstIsBest * Regret1 + chanceSecondIsBest * Regret2);

    public double IdsRegularizer =>
        MeansAreTied ? double.NaN : IdsAllocator.Regularizer(first, second, [Regret1, Regret2], Regret2 - Regret1);

    public override string ToString() => $"{first} {second}";
}
