namespace R2Bandit;

/// <summary>
/// The policy with the least total regret over a horizon that is known in advance, for Bernoulli arms.
/// </summary>
internal static class HorizonOptimum
{
    public const string Method = "backward induction";

    /// <summary>The longest horizon for two Beta arms alone: about a minute on two cores.</summary>
    public const int MostTwoArmRounds = 2000;

    /// <summary>For other arms every belief is visited, so these limits apply.</summary>
    public const int MostRounds = 10_000;

    public const double MostBeliefs = 5e9;

    /// <summary>The allocation of the first round and the total regret. The policy has no squared regret.</summary>
    public static PolicyValue Solve(IReadOnlyList<Belief> arms, SolveOptions options, RunControl run)
    {
        Belief[] priors = [.. arms];
        int horizon = HorizonOf(options);
        var (policy, gain) = Induce(priors, horizon, keepsAllChoices: false, run);
        double[] allocation = new double[priors.Length];
        policy.Allocate(priors, allocation);
        return new PolicyValue(Method, allocation, double.NaN, double.NaN)
        {
            HorizonRegret = Math.Max(0, horizon * LeadersRegret(priors) - gain),
        };
    }

    /// <summary>The policy for every round of the horizon. It counts the rounds played from the beliefs.</summary>
    public static SolvedPolicy Prepare(IReadOnlyList<Belief> arms, SolveOptions options, RunControl run) =>
        new(Induce([.. arms], HorizonOf(options), keepsAllChoices: true, run).Policy, Method);

    /// <summary>Refuses arms or a horizon that are out of reach, before anything is allocated.</summary>
    public static void RequireRoom(Belief[] arms, int horizon, bool keepsAllChoices)
    {
        int unknown = arms.Count(arm => !arm.IsKnown);
        const string Advice = "ts and ids apply to any arms and horizon.";
        if (ArmSet.Family(arms) == BeliefKind.Gaussian)
            throw new BanditInputException($"'optimal' applies to Bernoulli arms, not Gaussian ones. {Advice}");
        if (unknown > DenseOptimum.MostUnknownArms)
        {
            throw BanditInputException.Because(
                $"'optimal' is limited to {DenseOptimum.MostUnknownArms} unknown arms, not {unknown}. {Advice}");
        }

        int most = IsPair(arms) ? MostTwoArmRounds : SimplexSize.LongestHorizon(2 * unknown, MostBeliefs, MostRounds);
        Func<int, double> bytes = IsPair(arms)
            ? rounds => BandSweep.Bytes(arms, rounds, keepsAllChoices)
            : rounds => DenseOptimum.Bytes(unknown, rounds, keepsAllChoices);
        if (horizon > most)
        {
            most = MemoryBudget.LargestThatFits(most, bytes);
            throw BanditInputException.Because(
                $"A horizon of {horizon} is over the limit of {most} for 'optimal' with these arms. {Advice}");
        }

        MemoryBudget.Require("horizon", horizon, bytes, Advice);
    }

    private static bool IsPair(Belief[] arms) => arms is [{ IsKnown: false }, { IsKnown: false }];

    private static int HorizonOf(SolveOptions options) =>
        options.Horizon ?? throw new BanditInputException("'optimal' needs a horizon, as in --horizon 100.");

    private static double LeadersRegret(Belief[] arms) => Posterior.Summarize(arms).Regret.Min();

    /// <summary>The policy, and what it earns beyond pulling the prior's leader in every round.</summary>
    private static (IAllocator Policy, double Gain) Induce(
        Belief[] arms, int horizon, bool keepsAllChoices, RunControl run)
    {
        RequireRoom(arms, horizon, keepsAllChoices);
        if (IsPair(arms))
        {
            // All that is dropped then stays within the tolerance of a tie, and within 1e-12 of the leader's regret.
            double negligible = Minimiser.TieTolerance * LeadersRegret(arms);
            var sweep = new BandSweep(arms, horizon, negligible, run) { KeepsAllChoices = keepsAllChoices };
            return (sweep.Choices, Lanes.Run(run.Width, sweep));
        }

        var dense = new DenseOptimum(arms, horizon);
        return (dense, dense.Solve(keepsAllChoices, run) - horizon * arms.Max(arm => arm.Mean));
    }
}
