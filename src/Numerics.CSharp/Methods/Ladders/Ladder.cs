using System.Diagnostics;
using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>Two unknown arms with no truncation: R2, Thompson Sampling, IDS and their improvements.</summary>
/// <remarks>
/// Equation: rᵖ(q) = q·B, where an arm's benefit B is how far one pull of it lowers the value V on average. B is read
/// off the arm's next rungs, which are single pulls at first and then a fixed fraction of its count apart.
/// State: each arm's rung, and its wins (Beta) or the gap in standard deviations (Gaussian).
/// Guarantee: none. The error is estimated from three spacings of the rungs, in <see cref="Refinement"/>.
/// Spec: Bellman, and Gaussians for the Gaussian state.
/// </remarks>
internal static class Ladder
{
    // Tuned: the powers at which the coverage study holds the error. Nearer to 1 the value lies beyond the grids.
    private const double LeastPower = 1.5, MostPower = 8;

    public static bool Covers(Belief[] arms, double power) =>
        power is >= LeastPower and <= MostPower
        && arms.All(arm => arm.IsInRange);

    /// <summary>Tuned: at the default spacing each field of a ladder, and its table, stay under these bytes.</summary>
    public static Cost CostOf(BeliefKind family, int stages, bool keepsTable)
    {
        var (field, table) = family == BeliefKind.Beta ? (5e6, 40e6) : (1e6, 8e6);
        double kept = keepsTable ? table : 0;
        return new(field * RungPair.FieldsFor(stages) + kept, (double)stages / Limits.LadderStages, kept);
    }

    public static StageEstimate[] Solve(Belief[] arms, Stages stages, double? tolerance, RunControl run) =>
        Refinement.Solve(Of(arms, stages), tolerance, run);

    public static StageEstimate[] Solve(GaussianBelief pair, Stages stages, double? tolerance, RunControl run) =>
        Refinement.Solve(new GaussianLadder(pair.Alone(0), pair.Alone(1), stages, Coupling.Of(pair)), tolerance, run);

    /// <summary>The policy for the prior and for any later belief, for squared regret.</summary>
    public static IAllocator Prepare(Belief[] arms, Policy policy, SolveOptions options, RunControl run)
    {
        var stages = new Stages([policy]);
        var guide = stages.Through(stages.Guide(policy));
        if (options.Horizon != 1)
            return Values(arms, guide, options.Tolerance, run);

        // One round needs only the prior's allocation, which is the one that Solve gives.
        var ladder = Of(arms, guide);
        var found = options.Tolerance is null
            ? ladder.Solve(Refinement.DefaultSpacing(ladder), run)[^1]
            : Refinement.Solve(ladder, options.Tolerance, run)[^1].Found;
        double[] allocation = new double[2];
        Stages.Allocate(new IndependentBeliefs(arms), found, 2, allocation);
        return new PriorFirst(arms, allocation, new(() => Values(arms, guide, options.Tolerance, run.Quiet)));
    }

    /// <summary>The arms are taken in one order, so that a swap mirrors every digit.</summary>
    public static ILadder Of(Belief[] arms, Stages stages)
    {
        var (first, second) = (arms[0], arms[1]);
        if ((first.Count, first.Variance, first.Mean).CompareTo((second.Count, second.Variance, second.Mean)) > 0)
            return new SwappedLadder(Of([second, first], stages));
        return first.Kind switch
        {
            BeliefKind.Beta => new BetaLadder(first, second, stages),
            BeliefKind.Gaussian => new GaussianLadder(first, second, stages),
            _ => throw NoLadder(first.Kind),
        };
    }

    /// <summary>The last stage's value and benefits at the prior and at any later belief.</summary>
    public static ValueFunction Values(Belief[] arms, Stages stages, double? tolerance, RunControl run)
    {
        double fineness = Refinement.TableFineness(tolerance);
        return arms[0].Kind switch
        {
            BeliefKind.Beta => new BetaValues(arms[0], arms[1], stages, fineness, run),
            BeliefKind.Gaussian => new GaussianValues(arms[0], arms[1], stages, fineness, run),
            _ => throw NoLadder(arms[0].Kind),
        };
    }

    private static UnreachableException NoLadder(BeliefKind family) => new($"The plan gave a ladder {family} arms.");

    /// <summary>Knows the prior's allocation, and solves the rest only if it is asked past its horizon.</summary>
    private sealed class PriorFirst(Belief[] prior, double[] atPrior, Lazy<ValueFunction> later) : IAllocator
    {
        public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
        {
            if (arms.SequenceEqual(prior))
                atPrior.CopyTo(allocation);
            else
                later.Value.Allocate(arms, allocation);
        }
    }
}
