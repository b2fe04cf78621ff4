namespace R2Bandit;

/// <summary>How one policy's exact curve will be computed. Making the plan refuses what is over a limit.</summary>
internal sealed class CurvePlan
{
    private const int MostRounds = 2000;

    /// <summary>The most beliefs times arms: 500 rounds of two arms, or 100 of three.</summary>
    private const double MostShares = 5.3e9;

    /// <summary>The same where the posterior of more than two arms is carried along: 70 rounds of three arms.</summary>
    private const double MostSharesWithPosterior = 6.1e8;

    /// <summary>The most beliefs times arms at which the posterior is integrated.</summary>
    private const double MostIntegrals = 2e7;

    private const string Advice = "Use simulate to reach further.";

    private readonly Belief[] arms;
    private readonly Policy policy;
    private readonly RegretOptions options;
    private readonly LatticePolicy? direct;
    private readonly int? truncation;
    private readonly int unknownArms;

    public CurvePlan(Belief[] arms, Policy policy, RegretOptions options, RunControl run)
    {
        (this.arms, this.policy, this.options) = (arms, policy, options);
        unknownArms = arms.Count(arm => !arm.IsKnown);
        direct = policy.IsGuided || policy.Kind == PolicyKind.Optimal ? null : LatticePolicy.Of(policy, arms.Length);
        RequireRoomForCurve(run);
        if (policy.Kind == PolicyKind.Optimal)
            HorizonOptimum.RequireRoom(arms, Horizon, keepsAllChoices: true);
        if (policy.IsGuided)
        {
            truncation = options.Truncation ?? Coverage.Ample(arms, policy, Horizon, options.Power);
            RequireRoomForLattice(truncation.Value, run);
        }
    }

    private int Horizon => options.Horizon;

    private SolveOptions Solving => options.Solving with { Truncation = truncation };

    private bool IsBetaPair => arms.Length == 2 && unknownArms == 2;

    private bool IsOnTwoArmLattice => truncation is not null && IsBetaPair && TwoArmLattice.Covers(arms, policy);

    private PosteriorDetail Needs => direct?.Needs ?? PosteriorDetail.None;

    /// <summary>Only these policies can tell a known arm's wins from its losses.</summary>
    private bool SeesKnownRewards => direct is not null && policy.Kind is PolicyKind.Ucb1 or PolicyKind.Custom;

    private int Counters => arms.Length + (SeesKnownRewards ? arms.Length : unknownArms);

    public RegretCurve Compute(RunControl run)
    {
        ArmAxis[] axes =
            [.. arms.Select(arm => new ArmAxis(arm, Horizon) { Branches = SeesKnownRewards || !arm.IsKnown })];
        var posterior = PosteriorSource(axes, run);
        var (player, method) = direct is null ? Solve(run.Step(0, 2)) : (Play(direct, posterior, run), "direct");
        var tally = new CurveTally(arms, options.Truth?.ToArray(), Horizon);
        new ForwardSweep(axes, player, posterior, tally).Run(Counters, Horizon, direct is null ? run.Step(1, 2) : run);
        return new RegretCurve(policy, method)
        {
            Truncation = truncation,
            CumulativeRegret = tally.CumulativeRegret,
            ExpectedPulls = tally.Pulls,
            RewardMean = options.Truth is null ? null : tally.RewardMean,
            RewardVariance = options.Truth is null ? null : tally.RewardVariance,
        };
    }

    /// <summary>
    /// None where the policy reads no posterior, or where integrating it at every belief is less work.
    /// </summary>
    private IPosteriorSource? PosteriorSource(ArmAxis[] axes, RunControl run) =>
        Needs == PosteriorDetail.None || unknownArms == 0 ? null
        : IsBetaPair ? new ClosedFormPosterior(arms[0], arms[1], Horizon, run)
        : Math.Pow(Horizon, unknownArms) > SimplexSize.Beliefs(Counters, Horizon) ? null
        : new AveragedPosterior(axes, Needs, Horizon, run);

    private BlockPlayer Play(LatticePolicy rule, IPosteriorSource? posterior, RunControl run) => policy.Kind switch
    {
        _ when posterior is null && Needs != PosteriorDetail.None =>
            BlockPlayers.Asking(LatticePolicy.Asking(policy.Allocator!), run.Cancellation),
        PolicyKind.Thompson => BlockPlayers.Thompson,
        PolicyKind.Ids when IsBetaPair => BlockPlayers.PairIds(run.Width),
        _ => BlockPlayers.Asking(rule, run.Cancellation),
    };

    private (BlockPlayer Player, string Method) Solve(RunControl run)
    {
        if (IsOnTwoArmLattice)
            return (BlockPlayers.Reading(TwoArmLattice.Tabulate(arms, policy, Solving, run)), TwoArmLattice.Method);
        var solved = truncation is null
            ? HorizonOptimum.Prepare(arms, Solving, run)
            : GeneralLattice.Prepare(arms, policy, Solving, run);
        var player = solved.Allocator switch
        {
            ShareTable table => BlockPlayers.Reading(table),
            BandChoices choices => BlockPlayers.Reading(choices),
            var allocator => BlockPlayers.Asking(LatticePolicy.Asking(allocator), run.Cancellation),
        };
        return (player, solved.Method);
    }

    private void RequireRoomForLattice(int size, RunControl run)
    {
        double updates = LatticeWork.Updates(arms, policy, options.Power, size);
        if (!IsOnTwoArmLattice)
            GeneralLattice.RequireRoom(arms, policy, size, Horizon);
        else if (options.Truncation is null && updates > GeneralProblem.MostUpdates)
            throw Coverage.OutOfReach(policy, size);
        else
            TwoArmLattice.RequireRoom(arms, policy, Solving, run);
    }

    private void RequireRoomForCurve(RunControl run)
    {
        int most = Enumerable.Range(1, MostRounds).TakeWhile(IsWithinLimits).Count();
        if (Horizon > most)
        {
            // The limit that is named has to work for the policy's own lattice too.
            most = MemoryBudget.LargestThatFits(most, rounds => RefusalOf(rounds, run) is null ? 0 : double.MaxValue);
            if (most == 0 && RefusalOf(1, run) is { } refusal)
                throw refusal;
            throw BanditInputException.Because(
                $"A horizon of {Horizon} is over the limit of {most} for an exact curve of '{policy}' here. {Advice}");
        }

        MemoryBudget.Require("horizon", Horizon, Bytes, Advice);
    }

    private BanditInputException? RefusalOf(int rounds, RunControl run)
    {
        try
        {
            _ = new CurvePlan(arms, policy, options with { Horizon = rounds }, run);
            return null;
        }
        catch (BanditInputException refusal)
        {
            return refusal;
        }
    }

    private bool IsWithinLimits(int rounds)
    {
        double beliefs = SimplexSize.Beliefs(Counters, rounds);
        if (Needs == PosteriorDetail.None || unknownArms <= 1 || IsBetaPair)
            return beliefs * arms.Length <= MostShares;
        return beliefs * arms.Length <= MostSharesWithPosterior
            && Math.Min(beliefs, Math.Pow(rounds, unknownArms)) * arms.Length <= MostIntegrals;
    }

    private double Bytes(int rounds)
    {
        double layer = SimplexSize.Layer(Counters, rounds - 1);
        double blocks = SimplexSize.Layer(arms.Length, rounds - 1) * (200 + 2 * sizeof(int) * arms.Length);
        bool isTabulated = IsBetaPair && direct is null && policy.Kind != PolicyKind.Optimal;
        return BlockLayer.StorageBytes(layer * arms.Length) + 2 * blocks
            + (IsBetaPair ? 0 : BlockLayer.StorageBytes(layer * BlockPosterior.Quantities(Needs, arms.Length)))
            + (isTabulated ? AllocationTable.Bytes(rounds) : 0);
    }
}
