using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>Rewards of 0 or 1, under Beta priors.</summary>
internal sealed class BinaryModel : RewardModel
{
    private readonly IReadOnlyList<ArmData> arms;
    private readonly Belief?[] priors;

    public BinaryModel(IReadOnlyList<ArmData> arms, Belief?[] priors)
    {
        (this.arms, this.priors) = (arms, priors);
        if (arms.FirstOrDefault(arm => arm.Successes is null) is { } numeric)
        {
            throw new BanditInputException(
                $"The prior '{priors.OfType<Belief>().First()}' is for rewards of 0 or 1, but arm '{numeric.Name}' has "
                + "numeric rewards. Use a prior such as normal:0,sd=10, or none.");
        }
    }

    public override Evidence Total(ArmData arm) => new(arm.Trials, arm.Mean);

    public override PeriodFit Fit(PeriodTable table, CancellationToken stop) => new RateFit(table, Link.Logit, stop);

    public override Belief Posterior(ArmData arm, Evidence? evidence, Belief? prior)
    {
        var start = prior ?? Belief.FromBeta(1, 1);
        if (evidence is not var (trials, rate, _))
            return start.Observe(arm.Trials, arm.FractionalSuccesses.GetValueOrDefault());
        long pulls = (long)Math.Ceiling(trials);
        return new Belief(
            BeliefKind.Beta, start.Alpha + trials * rate, start.Beta + trials * (1 - rate), 0, pulls, pulls * rate);
    }

    /// <summary>Where successes or failures are rare, the flat prior outweighs a young arm's data.</summary>
    public override void Explain(PeriodFit? fit, List<string> notes)
    {
        const double Rare = 0.1, EnoughToTell = 10;
        double trials = arms.Sum(arm => (double)arm.Trials);
        double successes = arms.Sum(arm => arm.FractionalSuccesses.GetValueOrDefault());
        double rarer = Math.Min(successes, trials - successes);
        if (rarer < EnoughToTell || rarer > Rare * trials)
            return;
        var fitting = Belief.FromBeta(Math.Round(successes / rarer), Math.Round((trials - successes) / rarer));
        ArmNote.Add(notes, arms.Where((arm, index) => priors[index] is null && arm.Trials < fitting.Count), Invariant(
            $"A prior such as {fitting} fits the overall rate better than the flat one, which outweighs the data of"));
    }
}
