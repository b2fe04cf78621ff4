using R2Bandit.Beliefs;
using static System.FormattableString;

namespace R2Bandit.Policies;

/// <summary>All that an index or an information may name, for one arm. Only what it names is computed.</summary>
internal readonly struct ArmQuantities(Situation now, int arm, QuantileMemo quantiles)
{
    /// <summary>The pulls of a known arm are counted too, so a policy that reads them has no value.</summary>
    private const PolicyTraits OfPulls = PolicyTraits.DependsOnRound | PolicyTraits.ReadsPulls;

    [Word("mean")]
    public double Mean => Own.Mean;

    [Word("sd")]
    public double Deviation => Math.Sqrt(Own.Variance);

    [Word("var")]
    public double Variance => Own.Variance;

    [Word("n")]
    public double Count => Own.Count;

    [Word("alpha")]
    public double Alpha => Own.Alpha;

    [Word("beta")]
    public double Beta => Own.Beta;

    [Word("pulls", Traits = OfPulls)]
    public double Pulls => Own.Pulls;

    [Word("total", Traits = OfPulls)]
    public double Total => Own.TotalReward;

    [Word("p", Reads = PosteriorDetail.Chances)]
    public double Chance => now.Belief.Summarize(PosteriorDetail.Chances).Chances[arm];

    [Word("regret", Reads = PosteriorDetail.Regrets)]
    public double Regret => now.Belief.Summarize(PosteriorDetail.Regrets).Regrets[arm];

    [Word("info", Reads = PosteriorDetail.Overlaps)]
    public double Information => now.Summary.InformationValues[arm];

    [Word("emax", Reads = PosteriorDetail.Regrets)]
    public double ExpectedMax => now.Belief.Summarize(PosteriorDetail.Regrets).ExpectedMax;

    [Word("t", Traits = PolicyTraits.DependsOnRound, CountsRounds = true)]
    public double Elapsed => now.Elapsed;

    [Word("left", Traits = PolicyTraits.NeedsHorizon, CountsRounds = true)]
    public double Left => now.Left;

    [Word("arms")]
    public double Arms => now.Belief.ArmCount;

    private ref readonly Belief Own => ref now.Arms[arm];

    /// <summary>Writes a formula's value for every arm.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Write(Formula<ArmQuantities> formula, Situation now, QuantileMemo quantiles, Span<double> values)
    {
        // A simulation's running posterior is rough enough to tell twins apart.
        if (formula.Reads >= PosteriorDetail.Chances && now.Belief.HasFamilies)
            Ties.EqualizeTwins(now.Arms, now.Belief.Summarize(formula.Reads).Chances);
        for (int arm = 0; arm < values.Length; arm++)
            values[arm] = formula.Number(new(now, arm, quantiles));
    }

    /// <summary>At the level 0 every arm has the same one: the least that any reward can be.</summary>
    [Word("quantile")]
    public double Quantile(double level) => level switch
    {
        > 0 and < 1 => quantiles.Of(now.Belief, arm, level),
        0 => now.Belief.HasFamilies ? now.Belief.Rewards.Range.Low : double.NegativeInfinity,
        _ => double.NaN,
    };

    public override string ToString() =>
        Invariant($"for arm {arm + 1} at the belief {now}{(now.Played is null ? "" : $", with t = {now.Elapsed}")}");
}
