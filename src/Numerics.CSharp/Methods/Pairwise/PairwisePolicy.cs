using System.Numerics.Tensors;
using R2Bandit.Beliefs;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.Stuck;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Pairwise;

/// <summary>R2 and improvement steps for any arms, from benefits that are put together from two-armed ones.</summary>
/// <remarks>
/// Equation: Bₖ ∝ Σⱼ wₖⱼ·Bₖ(arms k and j alone). Only that direction is needed: R2 has the least rᵖ(q) / q·B, and an
/// improvement step on P scales B so that q·B = rᵖ(q) at P's own q.
/// State: the present beliefs, and a two-armed table.
/// Guarantee: none. It is exact once only two arms are in contention; the many-arms study in bench/ measures the rest.
/// Spec: Pairwise.
/// </remarks>
internal sealed class PairwisePolicy : IRuleSource
{
    /// <summary>Tuned: after this many steps a policy's benefits point the way that R2's do.</summary>
    private const int StepsWithOwnTable = 3;

    private readonly Belief[] prior;
    private readonly Policy policy;
    private readonly double power;

    // For each stage, the benefits that it weighs against regret; null where it keeps the shares that it is given.
    private readonly PairwiseBenefits?[] guides;

    /// <summary>The policy's own guard is left to the caller.</summary>
    public PairwisePolicy(Belief[] prior, Policy policy, SolveOptions options, RunControl run)
    {
        (this.prior, this.policy, power) = (prior, policy.Unguarded, options.Power);
        var lineages = Guides(this.policy);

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

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        var belief = new IndependentBeliefs([.. arms]);
        belief.Changed(Summarize(arms));
        NewRule(arms.Length)(new Situation(belief), allocation);
    }

    public PosteriorDetail Reads(int arms) => PosteriorDetail.Overlaps;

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

    public PolicyRule NewRule(int arms)
    {
        ArmSet.RequireCount(arms, prior.Length);
        var first = policy.Definition.NeedsSolving ? null : policy.Definition.NewRule(arms);
        var shared = guides.OfType<PairwiseBenefits>().Distinct()
            .ToDictionary(guide => guide, guide => new PairwiseBenefits.Summation(guide, arms));
        var sums = Array.ConvertAll(guides, guide => guide is null ? null : shared[guide]);
        double[] benefits = new double[arms];
        return (now, shares) =>
        {
            var summary = now.Summary;
            first?.Invoke(now, shares);
            for (int stage = 0; stage < sums.Length; stage++)
            {
                sums[stage]?.Write(now.Arms, summary, benefits);
                if (sums[stage] is not null && stage == 0)
                    Minimizer.Ratio(summary.Regrets, benefits, power, shares);
                else if (sums[stage] is not null)
                    Improve(summary.Regrets, benefits, shares);
                if (policy.Guards[stage] > 0)
                    GuardedAllocator.Mix(policy.Guards[stage], summary.Chances, shares);
            }
        };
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

    private void Improve(double[] regrets, double[] benefits, Span<double> shares)
    {
        double regret = TensorPrimitives.Dot<double>(shares, regrets);
        double scale = regret / TensorPrimitives.Dot<double>(shares, benefits) * Minimizer.Raise(regret, power - 1);
        if (!double.IsFinite(scale))
            return;
        TensorPrimitives.Multiply(benefits, scale, benefits);
        Minimizer.Penalized(regrets, benefits, power, shares);
    }
}
