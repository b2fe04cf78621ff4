using R2Bandit.TwoArms;

namespace R2Bandit;

/// <summary>
/// The truncated problem for two Beta arms, or a Beta arm and a known one: V = min over q of r(q)^p + q·E[V′], with
/// an arm known once α + β reaches the truncation. It optimises, evaluates Thompson Sampling and IDS, and improves.
/// </summary>
internal static class TwoArmLattice
{
    public const string Method = "lattice";

    /// <summary>Against a known arm memory is no limit, but time is: this depth takes about ten seconds.</summary>
    private const int MostDepth = 200_000;

    public static bool Covers(IReadOnlyList<Belief> arms, Policy policy) =>
        arms.Count == 2 && ArmSet.Family([arms[0], arms[1]]) != BeliefKind.Gaussian && policy.AlwaysLearns;

    /// <summary>The arms as the truncated problem has them: one that has reached the truncation is known.</summary>
    public static Belief[] Truncate(IReadOnlyList<Belief> arms, int truncation) =>
    [
        .. arms.Select(arm =>
            arm.Kind == BeliefKind.Beta && LatticeArm.DepthOf(arm, truncation) == 0 ? Belief.FromKnown(arm.Mean) : arm),
    ];

    /// <summary>
    /// One value for each policy, when an arm is still unknown. A policy and its improvements share one sweep.
    /// </summary>
    public static PolicyValue[] Solve(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SolveOptions options, RunControl run)
    {
        int truncation = options.Truncation!.Value;
        var pair = Truncate(arms, truncation);

        // The share and regret that keep their digits when tiny are those of the first arm, so the trailer goes first.
        bool swapped = pair[0].IsKnown || (!pair[1].IsKnown && pair[0].Mean > pair[1].Mean);
        var (first, second) = swapped ? (pair[1], pair[0]) : (pair[0], pair[1]);
        var deepest = DeepestOfEachKind(policies);
        foreach (var policy in deepest)
            RequireRoom(first, second, Layer(policy) + 1, options, rounds: 0, run);

        var values = new PolicyValue[policies.Count];
        for (int step = 0; step < deepest.Count; step++)
        {
            var record = Sweep(first, second, deepest[step], options, run.Step(step, deepest.Count));
            for (int index = 0; index < values.Length; index++)
            {
                if (policies[index].Kind == deepest[step].Kind)
                    values[index] = Describe(policies[index], record, first, second, swapped, options);
            }
        }

        return values;
    }

    /// <summary>The allocations of the first <see cref="SolveOptions.Horizon"/> rounds, for two unknown arms.</summary>
    public static AllocationTable Tabulate(
        IReadOnlyList<Belief> arms, Policy policy, SolveOptions options, RunControl run)
    {
        var (truncation, rounds) = (options.Truncation!.Value, options.Horizon!.Value);
        RequireRoom(arms, policy, options, run);
        var table = new AllocationTable(arms[0], arms[1], rounds);
        Wavefront.Sweep(
            Problem(arms[0], arms[1], truncation, Layer(policy) + 1, options, rounds), policy.Kind, table, run);
        return table;
    }

    /// <summary>Refuses at once what <see cref="Tabulate"/> would refuse.</summary>
    public static void RequireRoom(IReadOnlyList<Belief> arms, Policy policy, SolveOptions options, RunControl run)
    {
        int rounds = options.Horizon!.Value;
        Coverage.Require(arms, options.Truncation!.Value, rounds);
        MemoryBudget.Require(
            "horizon", rounds, AllocationTable.Bytes, "Without a truncation, simulation reaches further.");
        RequireRoom(arms[0], arms[1], Layer(policy) + 1, options, rounds, run);
    }

    /// <summary>Improving R2 changes nothing.</summary>
    private static int Layer(Policy policy) => policy.Kind == PolicyKind.R2 ? 0 : policy.Improvements;

    private static List<Policy> DeepestOfEachKind(IReadOnlyList<Policy> policies)
    {
        List<Policy> deepest = [];
        foreach (var policy in policies)
        {
            if (deepest.Exists(other => other.Kind == policy.Kind && Layer(other) >= Layer(policy)))
                continue;
            deepest.RemoveAll(other => other.Kind == policy.Kind);
            deepest.Add(policy);
        }

        return deepest;
    }

    private static LatticeProblem Problem(
        Belief first, Belief second, int truncation, int layers, SolveOptions options, int rounds) =>
        new(LatticeArm.Of(first, truncation), LatticeArm.Of(second, truncation), layers, options.Power, rounds);

    private static void RequireRoom(
        Belief first, Belief second, int layers, SolveOptions options, int rounds, RunControl run)
    {
        const string Advice = "Without a truncation, the untruncated value is estimated.";
        int truncation = options.Truncation!.Value;
        if (!second.IsKnown)
        {
            MemoryBudget.Require(
                "truncation", truncation,
                size => LatticeSize.Bytes(Problem(first, second, size, layers, options, rounds), run.Threads), Advice);
        }

        double most = Math.Floor(Math.Min(first.Count, second.Count)) + MostDepth;
        if (truncation > most)
        {
            throw BanditInputException.Because(
                $"A truncation of {truncation} is over the limit of {most} for these arms. {Advice}");
        }
    }

    private static SweepRecord Sweep(Belief first, Belief second, Policy policy, SolveOptions options, RunControl run)
    {
        var (truncation, kind, layers) = (options.Truncation!.Value, policy.Kind, Layer(policy) + 1);
        return second.IsKnown
            ? OneArmSweep.Sweep(
                LatticeArm.Of(first, truncation), second.Mean, layers, Kernels.For(kind, options.Power, run.Width), run)
            : Wavefront.Sweep(Problem(first, second, truncation, layers, options, rounds: 0), kind, table: null, run);
    }

    /// <summary>An unknown leader's regret is a difference, so its rounding is absolute.</summary>
    private static double LeadersRounding(double value, double pulls, double power)
    {
        double norm = 1e-15 * Math.Sqrt(pulls) * Math.Pow(pulls, 1 / power);
        return power * norm * Math.Pow(Math.Pow(value, 1 / power) + norm, power - 1);
    }

    private static PolicyValue Describe(
        Policy policy, SweepRecord record, Belief first, Belief second, bool swapped, SolveOptions options)
    {
        int layer = Layer(policy);
        var answer = record.Prior[layer];
        double pulls = 2.0 * (options.Truncation!.Value - Math.Min(first.Count, second.Count));

        // Floors stand in for numbers that would underflow; what they add is no value, but is part of the error.
        double fromFloors = 4 * pulls * (Math.Pow(RimKernel.Floor, options.Power - 1) + LastLevel.Floor);
        double rounding = (64 + pulls) * 2e-15 * answer.Value;
        if (first.Mean > second.Mean)
            rounding += LeadersRounding(answer.Value, pulls, options.Power);
        double share = answer.Share < 4 * LastLevel.Floor ? 0 : Math.Min(1, answer.Share);
        return new PolicyValue(
            Method, swapped ? [1 - share, share] : [share, 1 - share],
            answer.Value < fromFloors ? 0 : answer.Value, record.SkippedValue + rounding + fromFloors)
        {
            Regularizer = policy.IsGuided && !Minimiser.Tied(first.Mean, second.Mean)
                ? Math.Max(0, record.Prior[Math.Max(0, layer - 1)].Extra / (first.Mean - second.Mean))
                : null,
        };
    }
}
