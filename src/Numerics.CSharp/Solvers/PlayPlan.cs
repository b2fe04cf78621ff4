using R2Bandit.Beliefs;
using R2Bandit.Lattice;
using R2Bandit.Methods;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.LogOdds;
using R2Bandit.Methods.Optimum;
using R2Bandit.Methods.Pairwise;
using R2Bandit.Playing;
using R2Bandit.Policies;

namespace R2Bandit.Solvers;

/// <summary>
/// The plan for a policy that is asked at later beliefs, with the fast paths of a simulation and of an exact curve.
/// <see cref="Preparation"/> carries it out.
/// </summary>
internal sealed record PlayPlan(
    JointBelief Prior, Policy Policy, SolveOptions Options, Purpose Purpose, PlayMethod? Chosen = null)
    : Plan(Prior, Policy, Options)
{
    /// <summary>The policy's own guard is mixed in afterwards.</summary>
    public override Policy Solved => Policy.Unguarded;

    public override bool HasMethod => Chosen is not null;

    public override bool IsOnLattice => Chosen is PlayMethod.TwoArmLattice or PlayMethod.GeneralLattice;

    /// <summary>The two-armed lattice keeps a table for two unknown arms only.</summary>
    public override bool IsPairLattice => base.IsPairLattice && Unknowns == 2;

    /// <summary>The horizon, or else all that the lattice covers.</summary>
    public override int KeptRounds => Options.Horizon ?? (IsPairLattice
        ? (int)Math.Max(1, Options.Truncation!.Value - Math.Ceiling(TruncationChoice.HighestCount(Arms)))
        : int.MaxValue);

    /// <summary>Whether a lattice was chosen for play with no end, so that beliefs will leave it.</summary>
    public bool GoesPastLattice { get; private init; }

    /// <summary>The plan for those beliefs.</summary>
    public PlayPlan PastLattice => By(PlansBatch ? PlayMethod.BatchPairwise : PlayMethod.Pairwise);

    /// <summary>Whether an exact curve sweeps blocks of a lattice, and not one belief at a time.</summary>
    public bool SweepsBlocks => HasLattice;

    /// <summary>How such a sweep gets the policy's shares, without its guard.</summary>
    public BlockRule Blocks =>
        IsOnLattice || (Chosen == PlayMethod.BackwardInduction && IsUnknownPair) ? BlockRule.Table
        : Solved == Policy.ThompsonSampling ? BlockRule.Thompson
        : Solved == Policy.Ids && IsUnknownPair ? BlockRule.PairIds
        : BlockRule.EachBelief;

    /// <summary>The quickest players that follow the policy in a simulation.</summary>
    public PlayerFactory Players => new(
        Prior, OwnPlayers, ThompsonPlayers, Options.Horizon!.Value, Options.Batch,
        Tables: Policy.IsGuided ? 1 + Math.Min(Policy.Steps, 3) : 0);

    /// <summary>Whether a summary is taken. A simulation of Thompson Sampling draws the means instead.</summary>
    public bool TakesSummary => Purpose == Purpose.Simulation && Options.Batch == 1
        ? ReadsPosterior && Solved != Policy.ThompsonSampling
        : ReadsPosterior || Policy.Guard > 0;

    public bool IsUnknownPair => Arms.Length == 2 && Unknowns == 2;

    private PlayerKind ThompsonPlayers => ArmSet.KindOf(Arms) switch
    {
        BeliefKind.Beta => PlayerKind.BetaThompson,
        BeliefKind.Gaussian or BeliefKind.Known => PlayerKind.GaussianThompson,
        _ => Prior is GaussianBelief { HasTwins: false } ? PlayerKind.JointThompson : PlayerKind.Drawing,
    };

    private PlayerKind OwnPlayers =>
        Options.Batch > 1 ? PlayerKind.Batch
        : Solved == Policy.ThompsonSampling ? ThompsonPlayers
        : Prior is DependentBelief ? PlayerKind.Rule
        : Chosen == PlayMethod.HorizonIndex ? PlayerKind.HorizonIndex
        : Solved == Policy.Ids && IsUnknownPair && HasLattice ? PlayerKind.BetaPairIds
        : Chosen == PlayMethod.Direct && Policy.Definition is IndexPolicy { IsOfOneArm: true } ? PlayerKind.Index
        : Chosen == PlayMethod.Direct && Policy.Definition is TopTwoPolicy && Unknowns > 1 ? PlayerKind.TopTwo
        : Unknowns > 1 && (Chosen == PlayMethod.Pairwise || KeepsRunningPosterior) ? PlayerKind.Grid
        : PlayerKind.Rule;

    private bool PlansBatch => Options.Batch > 1 && Solved == Policy.R2 && Options.Power == 2;

    private bool ReadsPosterior =>
        Chosen == PlayMethod.Direct && Policy.Definition.Reads(Arms.Length) != PosteriorDetail.None;

    private bool KeepsRunningPosterior =>
        Arms.Length > 2 && ReadsPosterior && !Policy.Definition.NeedsExactPosterior(Prior);

    public PlayPlan Choose()
    {
        if (Policy.IsFrom(Policy.Optimal))
            return By(Prior is DependentBelief ? PlayMethod.Recursion : PlayMethod.BackwardInduction);
        if (Policy.IsFrom(Policy.NearOptimal))
            return By(PlayMethod.HorizonIndex);
        if (Prior is DependentBelief)
            return ForJointPrior();
        if (Options.Batch > 1 && Solved == Policy.Ids)
            return By(PlayMethod.BatchIds);
        if (PlansBatch && Arms.Length == 2)
            return By(PlayMethod.BatchR2);
        if (!Policy.NeedsSolving)
            return By(PlayMethod.Direct);
        int rounds = Options.Horizon ?? 1;
        if (Purpose == Purpose.Curve && HasLattice && (Options.Truncation ?? Truncations.ForCurve(rounds)) is { } size)
            return OnLattice(size);
        if (Unknowns == 0 || (Unknowns == 1 && Solved == Policy.R2))
            return By(PlayMethod.ClosedForm);
        if (Options.Truncation is not null)
            return OnLattice(Options.Truncation);

        // A ladder keeps a table of later beliefs for squared regret only.
        var untruncated = Untruncated();
        if (untruncated == ValueMethod.OneArmedSum)
            return By(PlayMethod.ClosedForm);
        if (untruncated is not null && Options.Power == 2)
            return By(untruncated == ValueMethod.BetaLadder ? PlayMethod.BetaLadder : PlayMethod.GaussianLadder);
        int? truncation = HasLattice && Purpose != Purpose.Curve ? Truncations.ForPlay(rounds) : null;
        return !PairwisePolicy.Covers(Arms) ? OnLattice(truncation)
            : truncation is null ? PastLattice
            : OnLattice(truncation) with { GoesPastLattice = Options.Horizon is null };
    }

    public override Cost Price(RunControl run) => Chosen is not { } method ? Cost.OverLimit : method switch
    {
        PlayMethod.TwoArmLattice or PlayMethod.GeneralLattice => LatticeCost(run),
        PlayMethod.BackwardInduction => BackwardInduction.CostOf(Arms, Options.Horizon!.Value, keepsAllChoices: true),
        PlayMethod.GaussianLadder when Prior is DependentBelief => CorrelatedValues.Cost,
        PlayMethod.LogOddsGrid => LogOddsGrid.CostOf(Solved, keepsTable: true),
        PlayMethod.BetaLadder or PlayMethod.GaussianLadder => LadderCost(keepsTable: true),
        PlayMethod.BatchR2 => Ladder.CostOf(BeliefKind.Gaussian, stages: 1, keepsTable: true),
        PlayMethod.Pairwise or PlayMethod.BatchPairwise => PairwisePolicy.CostOf(Arms, Policy),
        PlayMethod.Direct or PlayMethod.ClosedForm or PlayMethod.BatchIds or PlayMethod.HorizonIndex
            or PlayMethod.Recursion => default,
    };

    /// <summary>Once nothing is left to learn, R2 and every improved policy are greedy.</summary>
    private PlayPlan ForJointPrior() => Prior switch
    {
        _ when !Policy.NeedsSolving => By(PlayMethod.Direct),
        _ when IsSettled => By(PlayMethod.ClosedForm),
        ExactScenarioBelief => By(PlayMethod.Recursion),
        ScenarioBelief scenarios when LogOddsGrid.Covers(scenarios, Options.Power) => By(PlayMethod.LogOddsGrid),
        _ => HasCorrelatedLadder && Options.Power == 2 ? By(PlayMethod.GaussianLadder) : this,
    };

    private PlayPlan OnLattice(int? truncation) => this with
    {
        Options = Options with { Truncation = truncation },
        Chosen = truncation is null ? null : IsPairLattice ? PlayMethod.TwoArmLattice : PlayMethod.GeneralLattice,
    };

    private PlayPlan By(PlayMethod method) => this with { Chosen = method };
}
