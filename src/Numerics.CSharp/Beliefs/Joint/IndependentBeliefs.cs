using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>Arms of one family that say nothing of each other. It takes the array as its own.</summary>
internal sealed class IndependentBeliefs(Belief[] arms) : JointBelief
{
    private PosteriorSummary? summary;
    private PosteriorSummary? own;
    private PosteriorDetail summarized;

    /// <summary>The beliefs, for a fast path to write. It must then call <see cref="Changed"/>.</summary>
    public Belief[] Beliefs => arms;

    /// <summary>The count at which an arm becomes known, as in the truncated problem.</summary>
    public double Truncation { get; init; } = double.PositiveInfinity;

    public override ReadOnlySpan<Belief> Arms => arms;

    public override int ArmCount => arms.Length;

    public override RewardLaw Rewards => ArmSet.FamilyOf(arms).Rewards;

    public override bool HasFamilies => true;

    public override double Work => arms.Length == 2 ? 2000 : 20_000 * arms.Length;

    /// <summary>Forgets the posterior, or takes one that the caller has at hand.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Changed(PosteriorSummary? known = null, PosteriorDetail detail = PosteriorDetail.Overlaps)
    {
        summarized = known is null ? PosteriorDetail.None : detail;
        if (known is not null && known != summary)
            summary = known;
    }

    public override bool IsKnown(int arm) => arms[arm].IsKnown;

    /// <summary>A known arm has no noise of its own: it borrows that of the first unknown arm.</summary>
    public override double NoiseVariance(int arm) =>
        (arms[arm].IsKnown ? Array.Find(arms, other => !other.IsKnown) : arms[arm]).NoiseVariance;

    public override PosteriorSummary Summarize(PosteriorDetail detail = PosteriorDetail.Overlaps)
    {
        if (summarized < detail || summary is null)
        {
            if (summary != (own ??= new PosteriorSummary(arms.Length)))
                summary = own;
            summarized = detail == PosteriorDetail.Overlaps ? detail : PosteriorDetail.Chances;
            Posterior.Write(arms, own, withInformation: summarized == PosteriorDetail.Overlaps);
        }

        return summary!;
    }

    public override (double First, double Second) PairInformation() => Posterior.PairInformation(arms[0], arms[1]);

    public override double Quantile(int arm, double probability) => arms[arm].Family.Quantile(arms[arm], probability);

    /// <summary>
    /// A known arm pays rewards of the other arms' kind, which a policy of the rewards can tell apart.
    /// </summary>
    public override IEnumerable<Observation> Predict(int arm) => Keyed(
        arm,
        arms[arm].IsKnown && Rewards.AreCounts && Rewards.AllowsMean(arms[arm].Mean)
            ? Rewards.LawAt(arms[arm].Mean)
            : arms[arm].Family.Predict(arms[arm]));

    [MethodImpl(Lanes.Hot)]
    public override void WriteRisesOfBestMean(Span<double> rises)
    {
        var (best, second) = (double.NegativeInfinity, double.NegativeInfinity);
        foreach (ref readonly var arm in arms.AsSpan())
            (best, second) = arm.Mean > best ? (arm.Mean, best) : (best, double.MaxNative(second, arm.Mean));
        for (int arm = 0; arm < arms.Length; arm++)
            rises[arm] = arms[arm].Family.Overshoot(arms[arm], arms[arm].Mean == best ? second : best);
    }

    [MethodImpl(Lanes.Inline)]
    public override void Observe(int arm, long pulls, double total)
    {
        ref var belief = ref arms[arm];
        belief = belief.Observe(pulls, total);
        if (belief.Count > Truncation * (1 - 1e-15))
            belief = belief.AsKnown();
        Changed();
    }

    public override void Draw(ref RandomStream random, Span<double> means)
    {
        for (int arm = 0; arm < arms.Length; arm++)
            means[arm] = arms[arm].Family.Draw(arms[arm], ref random);
    }

    public override JointBelief Copy() => new IndependentBeliefs([.. arms]) { Truncation = Truncation };

    public override void CopyFrom(JointBelief other)
    {
        other.Arms.CopyTo(arms);
        Changed();
    }
}
