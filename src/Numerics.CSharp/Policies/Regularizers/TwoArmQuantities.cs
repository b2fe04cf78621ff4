using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Everything about two arms that a regularizer may name. Only what it names is computed.</summary>
internal readonly struct TwoArmQuantities(JointBelief belief)
{
    private readonly PosteriorSummary summary = belief.Summarize(PosteriorDetail.Chances);

    public double Mean1 => belief.Arms[0].Mean;

    public double Mean2 => belief.Arms[1].Mean;

    public double Variance1 => belief.Arms[0].Variance;

    public double Variance2 => belief.Arms[1].Variance;

    public double Count1 => belief.Arms[0].Count;

    public double Count2 => belief.Arms[1].Count;

    public double ChanceFirstIsBest => summary.Chances[0];

    public double Regret1 => summary.Regrets[0];

    public double Regret2 => summary.Regrets[1];

    public double ExpectedMax => Math.Max(Mean1, Mean2) + Math.Min(Regret1, Regret2);

    public bool MeansAreTied => Ties.Tied(Regret1, Regret2);

    /// <summary>Twice the regret of Thompson Sampling.</summary>
    public double ThompsonRegularizer => 2 * (ChanceFirstIsBest * Regret1 + summary.Chances[1] * Regret2);

    public double IdsRegularizer =>
        MeansAreTied ? double.NaN : IdsPolicy.Regularizer(belief.PairInformation(), summary.Regrets, Regret2 - Regret1);

    public override string ToString() => $"{belief.Arms[0]} {belief.Arms[1]}";
}
