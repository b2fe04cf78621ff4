namespace R2Bandit;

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

    public bool MeansAreTied => Minimiser.Tied(Regret1, Regret2);

    /// <summary>Twice the regret of Thompson Sampling.</summary>
    public double ThompsonRegularizer => 2 * (ChanceFirstIsBest * Regret1 + chanceSecondIsBest * Regret2);

    /// <summary>The trailing arm's extra information for each unit of gap, times the least information ratio.</summary>
    public double IdsRegularizer
    {
        get
        {
            if (MeansAreTied)
                return double.NaN;

            // The scale of the information cancels, and what is left of it is each arm's Stein factor, squared.
            var (one, other) = (Bump.SteinFactor(first), Bump.SteinFactor(second));
            (one, other) = one > other ? (1.0, other / one) : (one / other, 1.0);
            ReadOnlySpan<double> information = [one * one, other * other];
            double tension = (information[1] - information[0]) / (Regret2 - Regret1);
            return tension > 0 ? tension * Minimiser.Ratio([Regret1, Regret2], information, 2, [0, 0]) : 0;
        }
    }

    public override string ToString() => $"{first} {second}";
}
