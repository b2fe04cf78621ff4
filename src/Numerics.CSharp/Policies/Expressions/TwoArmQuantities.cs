using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Everything about two arms that a regularizer may name. Only what it names is computed.</summary>
internal readonly struct TwoArmQuantities(JointBelief belief)
{
    private readonly PosteriorSummary summary = belief.Summarize(PosteriorDetail.Chances);

    [Word("mean1")]
    public double Mean1 => belief.Arms[0].Mean;

    [Word("mean2")]
    public double Mean2 => belief.Arms[1].Mean;

    [Word("sd1")]
    public double Deviation1 => Math.Sqrt(Variance1);

    [Word("sd2")]
    public double Deviation2 => Math.Sqrt(Variance2);

    [Word("var1")]
    public double Variance1 => belief.Arms[0].Variance;

    [Word("var2")]
    public double Variance2 => belief.Arms[1].Variance;

    [Word("n1")]
    public double Count1 => belief.Arms[0].Count;

    [Word("n2")]
    public double Count2 => belief.Arms[1].Count;

    [Word("alpha1")]
    public double Alpha1 => belief.Arms[0].Alpha;

    [Word("alpha2")]
    public double Alpha2 => belief.Arms[1].Alpha;

    [Word("beta1")]
    public double Beta1 => belief.Arms[0].Beta;

    [Word("beta2")]
    public double Beta2 => belief.Arms[1].Beta;

    [Word("p"), Word("p1"), Word("q_ts")]
    public double Chance1 => summary.Chances[0];

    [Word("p2")]
    public double Chance2 => summary.Chances[1];

    [Word("regret1")]
    public double Regret1 => summary.Regrets[0];

    [Word("regret2")]
    public double Regret2 => summary.Regrets[1];

    [Word("info1", Reads = PosteriorDetail.Overlaps)]
    public double Information1 => belief.Summarize().InformationValues[0];

    [Word("info2", Reads = PosteriorDetail.Overlaps)]
    public double Information2 => belief.Summarize().InformationValues[1];

    [Word("emax")]
    public double ExpectedMax => Math.Max(Mean1, Mean2) + Math.Min(Regret1, Regret2);

    /// <summary>Twice the regret of Thompson Sampling.</summary>
    [Word("nu_ts")]
    public double ThompsonRegularizer => 2 * (Chance1 * Regret1 + Chance2 * Regret2);

    [Word("nu_ids")]
    public double IdsRegularizer =>
        MeansAreTied ? double.NaN : IdsPolicy.Regularizer(belief.PairInformation(), summary.Regrets, Regret2 - Regret1);

    [Word("q_ids")]
    public double IdsShare
    {
        get
        {
            Span<double> shares = stackalloc double[2];
            IdsPolicy.AllocatePair(belief.PairInformation(), summary.Regrets, shares);
            return shares[0];
        }
    }

    public bool MeansAreTied => Ties.Tied(Regret1, Regret2);

    public override string ToString() => $"at the belief {belief.Arms[0]} {belief.Arms[1]}";
}
