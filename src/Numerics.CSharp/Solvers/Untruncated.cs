using R2Bandit.Ladders;

namespace R2Bandit;

/// <summary>
/// Two arms with no truncation: R2, Thompson Sampling, IDS and their improvements, for Gaussian arms and for Beta arms
/// with any counts. Against a known arm the value is a sum; otherwise it comes from a ladder of counts.
/// </summary>
internal static class Untruncated
{
    /// <summary>Whether <see cref="Solve"/> and <see cref="Prepare"/> take this problem.</summary>
    public static bool Covers(IReadOnlyList<Belief> arms, Policy policy, SolveOptions options) =>
        arms.Count == 2
        && options.Truncation is null
        && policy.Kind is PolicyKind.R2 or PolicyKind.Thompson or PolicyKind.Ids
        && arms.All(BetaLadder.InRange)
        && arms.Count(arm => arm.IsKnown) switch
        {
            0 => options.Power == 2,
            1 => OneArmed.Covers(arms, options.Power),
            _ => false,
        };

    /// <summary>
    /// Each policy's mix and value at the prior. The ladder is refined towards the tolerance as far as about half a
    /// minute and half a gigabyte allow, and the error is the estimate that it reached.
    /// </summary>
    public static PolicyValue[] Solve(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SolveOptions options, RunControl run)
    {
        if (policies.Count == 0)
            return [];
        var stages = new Stages(policies);
        var estimates = arms.Any(arm => arm.IsKnown)
            ? new OneArmed(arms, stages, options.Power).Solve(options.Tolerance, run)
            : Refinement.Solve(Ladder(arms, stages), options.Tolerance, run);
        return [.. policies.Select(policy => Answer([.. arms], policy, stages, estimates, options.Power))];
    }

    /// <summary>One policy's answer, from the estimates of all stages.</summary>
    public static PolicyValue Answer(Belief[] arms, Policy policy, Stages stages, Estimate[] estimates, double power)
    {
        var (own, guide) = (estimates[stages.Of(policy)], stages.Guide(policy));
        var answer = new PolicyValue(Method(arms), new double[2], Math.Max(0, own.Reading.Value), own.Error);
        if (guide >= 0)
            return answer with { Regularizer = Mix(arms, estimates[guide].Reading, power, answer.Allocation) };
        Plain(policy).Allocate(arms, answer.Allocation);
        return answer;
    }

    /// <summary>A policy that can be asked at the prior and at any later belief.</summary>
    public static SolvedPolicy Prepare(IReadOnlyList<Belief> arms, Policy policy, SolveOptions options, RunControl run)
    {
        var stages = new Stages([policy]);
        if (stages.Guide(policy) < 0)
            return new SolvedPolicy(Plain(policy), "posterior");
        if (arms.Any(arm => arm.IsKnown))
            return new SolvedPolicy(new OneArmedRule(stages, options.Power), "closed form");
        var guide = stages.Through(stages.Guide(policy));
        IAllocator allocator = options.Horizon == 1 ? FirstRound([.. arms], guide, run) : Values(arms, guide, run);
        return new SolvedPolicy(allocator, Method(arms));
    }

    /// <summary>A policy's value and benefits at the prior of two unknown arms and at any later belief.</summary>
    public static ValueFunction Values(IReadOnlyList<Belief> arms, Policy policy, RunControl run) =>
        Values(arms, new Stages([policy]), run);

    /// <summary>
    /// The ladder for two unknown arms. It takes them in one order, so that a swap mirrors every digit.
    /// </summary>
    public static ILadder Ladder(IReadOnlyList<Belief> arms, Stages stages)
    {
        var (first, second) = (arms[0], arms[1]);
        if ((first.Count, first.Variance, first.Mean).CompareTo((second.Count, second.Variance, second.Mean)) > 0)
            return new SwappedLadder(Ladder([second, first], stages));
        return first.Kind == BeliefKind.Beta
            ? new BetaLadder(first, second, stages)
            : new GaussianLadder(first, second, stages);
    }

    private static ValueFunction Values(IReadOnlyList<Belief> arms, Stages stages, RunControl run) =>
        arms[0].Kind == BeliefKind.Beta
            ? new BetaValues(arms[0], arms[1], stages, run)
            : new GaussianValues(arms[0], arms[1], stages, run);

    /// <summary>One round needs only the prior's mix, which is the one that <see cref="Solve"/> gives.</summary>
    private static PriorFirst FirstRound(Belief[] arms, Stages guide, RunControl run)
    {
        var ladder = Ladder(arms, guide);
        double[] mix = new double[2];
        Mix(arms, ladder.Solve(Refinement.DefaultSpacing(ladder), run)[^1], 2, mix);
        return new PriorFirst(arms, mix, new(() => Values(arms, guide, RunControl.Default)));
    }

    private static string Method(IReadOnlyList<Belief> arms) =>
        arms.Any(arm => arm.IsKnown) ? "one-armed sum"
        : arms[0].Kind == BeliefKind.Beta ? "beta ladder"
        : "gaussian ladder";

    private static IAllocator Plain(Policy policy) =>
        policy.Kind == PolicyKind.Thompson ? new ThompsonAllocator() : new IdsAllocator();

    /// <summary>
    /// Writes the mix that weighs the given benefits against regret. Returns ν, or null at equal means.
    /// </summary>
    private static double? Mix(Belief[] arms, Reading guide, double power, double[] allocation)
    {
        Span<double> regrets = stackalloc double[2];
        Posterior.Write(arms, allocation, regrets, []);
        guide = ValueFunction.EvenForTwins(guide, arms[0], arms[1]);
        Minimiser.Penalised(regrets, [guide.Benefit1, guide.Benefit2], power, allocation);
        return Minimiser.Tied(regrets[0], regrets[1])
            ? null
            : Math.Max(0, (guide.Benefit2 - guide.Benefit1) / ArmOrder.Gap(arms[0], arms[1]));
    }

    /// <summary>
    /// Knows the mix at the prior, and solves the rest only if it is asked past its horizon after all.
    /// </summary>
    private sealed class PriorFirst(Belief[] prior, double[] mix, Lazy<ValueFunction> later) : IAllocator
    {
        public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
        {
            if (arms.SequenceEqual(prior))
                mix.CopyTo(allocation);
            else
                later.Value.Allocate(arms, allocation);
        }
    }
}
