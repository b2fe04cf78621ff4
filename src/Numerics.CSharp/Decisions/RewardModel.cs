namespace R2Bandit.Decisions;

/// <summary>What an arm's data are worth: so many rewards with this mean and, if numeric, this variance each.</summary>
internal readonly record struct Evidence(double Trials, double Mean, double Noise = 0);

/// <summary>How the arms' data become posteriors. There is one model for each family of priors.</summary>
internal abstract class RewardModel
{
    /// <summary>The priors' family decides. Without priors, the kind of the data does.</summary>
    public static RewardModel For(IReadOnlyList<ArmData> arms, Belief?[] priors)
    {
        Belief[] given = [.. priors.OfType<Belief>().DistinctBy(prior => prior.Kind)];
        if (given is [var one, var other, ..] && !one.IsKnown && !other.IsKnown)
            throw new BanditInputException($"The priors '{one}' and '{other}' cannot be mixed. Use one family.");
        var family = given.Length > 0 ? given.MinBy(prior => !prior.IsKnown).Kind
            : arms.All(arm => arm.Successes is not null) ? BeliefKind.Beta
            : BeliefKind.Gaussian;
        return family switch
        {
            BeliefKind.Beta => new BinaryModel(arms, priors),
            BeliefKind.Gaussian => new NumericModel(arms),
            BeliefKind.Gamma => new CountModel(arms, priors),
            BeliefKind.Marginal => throw Beliefs.MarginalFamily.Alone(),
            BeliefKind.Known => throw new BanditInputException(
                $"The prior '{given.First(prior => prior.IsKnown)}' leaves nothing to learn. Try beta:1,1."),
        };
    }

    /// <summary>The variance of an arm's rewards, where the model fixes it and the data's kind does not.</summary>
    public virtual Func<ArmData, double>? KnownVariance => null;

    /// <summary>What the data of an arm that has some are worth, added up.</summary>
    public abstract Evidence Total(ArmData arm);

    public abstract PeriodFit Fit(PeriodTable table, CancellationToken stop);

    /// <param name="arm">The data.</param>
    /// <param name="evidence">What they are worth, or null to take them as they are.</param>
    /// <param name="prior">Null for a flat one.</param>
    public abstract Belief Posterior(ArmData arm, Evidence? evidence, Belief? prior);

    /// <summary>Notes each assumption that the data could not settle.</summary>
    /// <param name="fit">The fit that the evidence came from, or null for the totals.</param>
    /// <param name="notes">Receives them.</param>
    public abstract void Explain(PeriodFit? fit, List<string> notes);
}
