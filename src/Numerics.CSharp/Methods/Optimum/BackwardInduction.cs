using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Methods.Optimum;

/// <summary>The policy with the least total regret over a known horizon, for Beta and known arms.</summary>
/// <remarks>
/// Equation: W = max over arms of m + E[W′], the greatest total reward, with W = 0 after the last round.
/// State: each unknown arm's pulls and wins.
/// Guarantee: exact. For two Beta arms, states worth under 1e-12 of the leader's regret are left out.
/// Spec: Baselines.
/// </remarks>
internal static class BackwardInduction
{
    /// <summary>Refuses what no horizon would make possible.</summary>
    public static void RequireCovered(Belief[] arms)
    {
        const string Advice = "ts and ids apply to any arms and horizon.";
        if (ArmSet.FamilyOf(arms) is { HasLattice: false, Rewards.Name: var rewards })
            throw new BanditInputException($"'optimal' applies to Bernoulli arms, not {rewards} ones. {Advice}");
        if (ArmSet.CountUnknown(arms).Unknowns is > DenseOptimum.MostUnknownArms and var unknown)
        {
            throw BanditInputException.TooLarge(
                $"'optimal' is limited to {DenseOptimum.MostUnknownArms} unknown arms, not {unknown}. {Advice}");
        }
    }

    public static Cost CostOf(Belief[] arms, int horizon, bool keepsAllChoices)
    {
        int unknown = ArmSet.CountUnknown(arms).Unknowns;
        double states = SimplexSize.Beliefs(2 * unknown, horizon);
        var (working, choices, load) = IsPair(arms)
            ? (BandSweep.Bytes(arms, horizon), BandChoices.Bytes(horizon, BandSweep.Halves(arms)),
                (double)horizon / Limits.PairOptimumRounds)
            : (BlockLayer.StorageBytes(SimplexSize.Layer(2 * unknown, horizon - 1)), states,
                Math.Max(states / Limits.OptimumStates, (double)horizon / Limits.OptimumRounds));
        return keepsAllChoices ? new(working + choices, load, choices) : new(working, load);
    }

    /// <summary>The allocation of the first round and the total regret. The policy has no squared regret.</summary>
    public static PolicyValue Solve(Belief[] arms, int horizon, RunControl run)
    {
        var (policy, gain) = Induce(arms, horizon, keepsAllChoices: false, run);
        double[] allocation = new double[arms.Length];
        policy.Allocate(arms, allocation);
        return new PolicyValue(ValueMethod.BackwardInduction.Name(), allocation, PolicyValue.OfTheRound)
        {
            HorizonRegret = Math.Max(0, horizon * LeadersRegret(arms) - gain),
        };
    }

    /// <summary>The policy for every round of the horizon. It counts the rounds played from the beliefs.</summary>
    public static IAllocator Prepare(Belief[] arms, int horizon, RunControl run) =>
        Induce(arms, horizon, keepsAllChoices: true, run).Policy;

    private static bool IsPair(Belief[] arms) => arms is [{ IsKnown: false }, { IsKnown: false }];

    private static double LeadersRegret(Belief[] arms) => Posterior.Summarize(arms).Regret.Min();

    /// <summary>The policy, and what it earns beyond pulling the prior's leader in every round.</summary>
    private static (IAllocator Policy, double Gain) Induce(
        Belief[] arms, int horizon, bool keepsAllChoices, RunControl run)
    {
        if (IsPair(arms))
        {
            // All that is dropped then stays within the tolerance of a tie, and within 1e-12 of the leader's regret.
            double negligible = Ties.Tolerance * LeadersRegret(arms);
            var sweep = new BandSweep(arms, horizon, negligible, run) { KeepsAllChoices = keepsAllChoices };
            return (sweep.Choices, Lanes.Run(run.Width, sweep));
        }

        var dense = new DenseOptimum(arms, horizon);
        return (dense, dense.Solve(keepsAllChoices, run) - horizon * arms.Max(arm => arm.Mean));
    }
}
