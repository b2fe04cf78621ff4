using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.General;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.OneArm;
using R2Bandit.Methods.TwoArms;

namespace R2Bandit.Solvers;

/// <summary>What a policy is solved for.</summary>
internal enum Purpose
{
    /// <summary>Its allocation and value at the prior.</summary>
    Value,

    /// <summary>To be asked at later beliefs: by a caller or a decision.</summary>
    Play,

    /// <summary>The same, by the players of a simulation.</summary>
    Simulation,

    /// <summary>To be read at every state within a horizon, by an exact curve.</summary>
    Curve,
}

/// <summary>
/// The one place that picks a method or a fast path, and prices it: a <see cref="ValuePlan"/> or a
/// <see cref="PlayPlan"/>. The options hold the truncation if the plan chose one.
/// </summary>
internal abstract record Plan(JointBelief Prior, Policy Policy, SolveOptions Options)
{
    public Belief[] Arms { get; } = [.. Prior.Arms];

    /// <summary>What the method solves.</summary>
    public virtual Policy Solved => Policy;

    /// <summary>Whether any method applies.</summary>
    public abstract bool HasMethod { get; }

    public abstract bool IsOnLattice { get; }

    /// <summary>Whether the lattice is the two-armed one, if there is a lattice.</summary>
    public virtual bool IsPairLattice => TwoArmLattice.Covers(Arms, Solved);

    /// <summary>The rounds whose allocations a lattice keeps.</summary>
    public abstract int KeptRounds { get; }

    public TruncationChoice Truncations => new(Arms, Solved, Options.Power);

    /// <summary>An arm that is far behind may catch up, so only a value at the prior can leave it out.</summary>
    public virtual ArmsInContention Contention => new(Arms, approximates: false);

    public int Unknowns => ArmSet.CountUnknown(Arms).Unknowns;

    protected bool HasLattice => ArmSet.FamilyOf(Arms).HasLattice;

    /// <summary>Whether two correlated Gaussian arms get the ladder under this policy.</summary>
    protected bool HasCorrelatedLadder =>
        Prior is GaussianBelief { ArmCount: 2 } && Policy.Definition.Stage is not null
            && Ladder.Covers(Arms, Options.Power);

    /// <summary>Whether no pull can change any arm's regret under a joint prior.</summary>
    protected bool IsSettled => Prior switch
    {
        ScenarioBelief scenarios => scenarios.Likely.Length == 1,
        GaussianBelief gaussians => Enumerable.Range(1, Arms.Length - 1).All(arm => gaussians.GapVariance(0, arm) == 0),
        _ => false,
    };

    public static Plan For(JointBelief prior, Policy policy, SolveOptions options, Purpose purpose) =>
        purpose == Purpose.Value
            ? new ValuePlan(prior, policy, options).Choose()
            : new PlayPlan(prior, policy, options, purpose).Choose();

    public abstract Cost Price(RunControl run);

    protected Cost LatticeCost(RunControl run) => IsPairLattice
        ? TwoArmLattice.CostOf(Arms, Solved, Options, KeptRounds, run)
        : new GeneralProblem(Arms, Solved, Options.Power, KeptRounds).CostOf(Options.Truncation!.Value);

    protected Cost LadderCost(bool keepsTable) =>
        Ladder.CostOf(ArmSet.KindOf(Arms), new Stages([Solved]).Count, keepsTable);

    /// <summary>The method with no truncation, where only two arms can be worth pulling.</summary>
    protected ValueMethod? Untruncated()
    {
        if (Policy.Definition.Stage is null || Contention.Arms is not { Length: 2 } pair)
            return null;
        if (ArmSet.CountUnknown(pair).Unknowns == 1)
            return OneArmedSum.Covers(pair, Options.Power) ? ValueMethod.OneArmedSum : null;
        return !Ladder.Covers(pair, Options.Power) ? null : pair[0].Kind switch
        {
            BeliefKind.Beta => ValueMethod.BetaLadder,
            BeliefKind.Gaussian => ValueMethod.GaussianLadder,
            _ => null,
        };
    }
}
