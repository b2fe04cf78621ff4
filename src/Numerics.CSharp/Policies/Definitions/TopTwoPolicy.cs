using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>
/// Top-two Thompson Sampling. It draws a leader by P(best), and pulls it with the given weight. Otherwise it pulls a
/// challenger, drawn in the same way from the other arms.
/// </summary>
internal sealed class TopTwoPolicy(double weight)
    : PolicyDefinition(FormattableString.Invariant($"top-two:{weight}"), PolicyTraits.None)
{
    public static PolicyForm Form => PolicyForm.OfWeight("top-two:B", "0.5", weight => new TopTwoPolicy(weight));

    public double Weight => weight;

    public override PosteriorDetail Reads(int arms) => PosteriorDetail.Chances;

    /// <summary>The challenger goes by ratios of chances, however small they are.</summary>
    public override bool NeedsExactPosterior(JointBelief prior) => true;

    /// <summary>Writes each arm's chance of challenging a leader.</summary>
    public static void WriteChallengers(JointBelief belief, int leader, Span<double> shares)
    {
        // 1 − P(best) would round to 0 long before the others' sum does.
        double[] chances = belief.Summarize(PosteriorDetail.Chances).Chances;
        double others = 0;
        for (int arm = 0; arm < shares.Length; arm++)
            others += shares[arm] = arm == leader ? 0 : chances[arm];
        if (others > 0)
        {
            foreach (ref double share in shares)
                share /= others;
            return;
        }

        // No other arm has a chance that a double can hold. The one that is the fewest deviations behind challenges.
        var arms = belief.Arms;
        for (int arm = 0; arm < shares.Length; arm++)
        {
            double lead = ArmOrder.Gap(arms[arm], arms[leader]) / Math.Sqrt(arms[arm].Variance + arms[leader].Variance);
            shares[arm] = arm == leader ? double.NegativeInfinity : double.IsFinite(lead) ? lead : double.MinValue;
        }

        Minimizer.Highest(shares, shares);
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Allocate(Situation now, Span<double> shares)
    {
        double[] chances = now.Belief.Summarize(PosteriorDetail.Chances).Chances;
        int favorite = 0;
        for (int arm = 1; arm < chances.Length; arm++)
            favorite = chances[arm] > chances[favorite] ? arm : favorite;
        double odds = 0;
        for (int arm = 0; arm < chances.Length; arm++)
            odds += Odds(arm);

        WriteChallengers(now.Belief, favorite, shares);
        for (int arm = 0; arm < chances.Length; arm++)
        {
            double challenges = chances[favorite] * shares[arm] + chances[arm] * (odds - Odds(arm));
            shares[arm] = weight * chances[arm] + (1 - weight) * challenges;
        }

        double Odds(int arm) => arm == favorite ? 0 : chances[arm] / (1 - chances[arm]);
    }
}
