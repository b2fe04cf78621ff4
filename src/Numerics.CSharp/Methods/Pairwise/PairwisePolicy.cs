using R2Bandit.Beliefs;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.Stuck;

namespace R2Bandit.Methods.Pairwise;

/// <summary>R2 and improvement steps for any arms, from benefits that are put together from two-armed ones.</summary>
/// <remarks>
/// Equation: Bₖ ∝ Σⱼ wₖⱼ·Bₖ(arms k and j alone).
/// State: the present beliefs, and a two-armed table.
/// Guarantee: none. It is exact once only two arms are in contention; the many-arms study in bench/ measures the rest.
/// Spec: Pairwise.
/// </remarks>
internal sealed class PairwisePolicy : GuidedPolicy
{
    /// <summary>Tuned: after this many steps a policy's benefits point the way that R2's do.</summary>
    private const int StepsWithOwnTable = 3;

    private readonly Belief[] prior;

    // For each stage, the benefits that it weighs against regret; null where it keeps the shares that it is given.
    private readonly PairwiseBenefits?[] guides;

    public PairwisePolicy(Belief[] prior, Policy policy, SolveOptions options, RunControl run)
        : base(policy, options.Power)
    {
        this.prior = prior;
        var lineages = Guides(Policy);

        // Every pull of a policy that gets stuck leads to an infinite value, so a step changes nothing until a guard.
        if (!policy.Has(PolicyTraits.FiniteValue)
            && StuckSearch.Find(prior, policy.Definition, run.Cancellation) is not null)
        {
            for (int stage = 1; stage < lineages.Length && policy.Guards[stage - 1] == 0; stage++)
                lineages[stage] = null;
        }

        double[] chances = Policy.ThompsonSampling.SharesAt(prior);
        Stages[] distinct = [.. lineages.OfType<Stages>().Distinct()];
        PairwiseBenefits[] solved =
        [
            .. distinct.Select((lineage, at) =>
                new PairwiseBenefits(prior, chances, lineage, options.Tolerance, run.Step(at, distinct.Length))),
        ];
        guides = Array.ConvertAll(lineages, own => own is null ? null : solved[Array.IndexOf(distinct, own)]);
    }

    /// <summary>
    /// Tuned: the part by which the value usually differs from the exact policy's, at most. It is no bound: the
    /// many-arms study has cases beyond it. Other powers add to it, and so do stand-ins for the arms.
    /// </summary>
    public static double ValueError(Belief[] arms, Policy policy, double power) => !policy.IsGuided
        ? 0
        : (policy == Policy.R2 ? 0.01 : 0.02) + 0.03 * Math.Abs(power - 2)
            + (arms.Any(arm => arm.Family.GaussianStandIn(arm) is not null) ? 0.01 : 0);

    public static bool Covers(Belief[] arms) => Ladder.Covers(arms, power: 2);

    public static Cost CostOf(Belief[] arms, Policy policy) =>
        Guides(policy.Unguarded).OfType<Stages>().Distinct().Aggregate(
            default(Cost), (cost, lineage) => cost.Then(Ladder.CostOf(ArmSet.KindOf(arms), lineage.Count, true)));

    public override void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        var belief = new IndependentBeliefs([.. arms]);
        belief.Changed(Summarize(arms));
        NewRule(arms.Length)(new Situation(belief), allocation);
    }

    /// <summary>The posterior, after refusing arms that the tables were not made for.</summary>
    public PosteriorSummary Summarize(ReadOnlySpan<Belief> arms)
    {
        ArmSet.RequireCount(arms.Length, prior.Length);
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (!arms[arm].IsKnown && arms[arm].Kind != prior[arm].Kind)
                throw new BanditInputException($"This policy was solved for {prior[arm]}, not {arms[arm]}.");
        }

        return Posterior.Summarize(arms);
    }

    /// <summary>Writes the direction of the benefits that the last stage weighs.</summary>
    public void WriteBenefits(ReadOnlySpan<Belief> arms, PosteriorSummary summary, Span<double> benefits) =>
        new PairwiseBenefits.Summation(guides[^1]!, arms.Length).Write(arms, summary, benefits);

    protected override PolicyRule?[] NewGuides(int arms)
    {
        ArmSet.RequireCount(arms, prior.Length);
        var sums = guides.OfType<PairwiseBenefits>().Distinct()
            .ToDictionary(guide => guide, guide => new PairwiseBenefits.Summation(guide, arms));
        return Array.ConvertAll(guides, guide => guide is not null && sums[guide] is var sum
            ? (now, benefits) => sum.Write(now.Arms, now.Summary, benefits)
            : (PolicyRule?)null);
    }

    /// <summary>Whose benefits guide each stage. A policy that no ladder knows borrows Thompson Sampling's.</summary>
    private static Stages?[] Guides(Policy policy)
    {
        var optimal = new Stages([Policy.R2]);
        var own = new Stages(
            [policy.Definition.Stage is null ? Policy.ThompsonSampling.Improved(policy.Steps) : policy]);
        return
        [
            .. policy.Guards.Select((_, stage) => (policy.IsFrom(Policy.R2), stage) switch
            {
                (true, 0) => optimal,
                (false, 0) or (true, 1) => null,
                _ => stage <= StepsWithOwnTable ? own.Through(stage - 1) : optimal,
            }),
        ];
    }
}
