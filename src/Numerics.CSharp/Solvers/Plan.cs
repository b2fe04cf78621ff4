using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.General;
using R2Bandit.Methods.Horizon;
using R2Bandit.Methods.Ladders;
using R2Bandit.Methods.OneArm;
using R2Bandit.Methods.Optimum;
using R2Bandit.Methods.Pairwise;
using R2Bandit.Methods.Simulated;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;

namespace R2Bandit.Solvers;

/// <summary>What a policy is solved for.</summary>
internal enum Purpose
{
    /// <summary>Its allocation and value at the prior.</summary>
    Value,

    /// <summary>To be asked at later beliefs: by a caller, a simulation or a decision.</summary>
    Play,

    /// <summary>To be read at every state within a horizon, by an exact curve.</summary>
    Curve,
}

/// <summary>
/// The one place that picks a method and prices it. Chosen is null if no method applies, and the options hold the
/// truncation if the plan chose one. <see cref="Valuation"/> and <see cref="Preparation"/> carry plans out.
/// </summary>
internal sealed record Plan(Belief[] Arms, Policy Policy, SolveOptions Options, Purpose Purpose, Method? Chosen = null)
{
    /// <summary>What the method solves. For play, the policy's own guard is mixed in afterwards.</summary>
    public Policy Solved => Purpose == Purpose.Value ? Policy : Policy.Unguarded;

    /// <summary>Whether a lattice was chosen for play with no end, so that beliefs will leave it.</summary>
    public bool GoesPastLattice { get; private init; }

    public bool IsOnLattice => Chosen is Method.TwoArmLattice or Method.GeneralLattice;

    /// <summary>The rounds whose allocations a lattice keeps: the horizon, or else all that it covers.</summary>
    public int KeptRounds => (Purpose, Chosen == Method.TwoArmLattice) switch
    {
        (Purpose.Value, var isPair) => isPair ? 0 : 1,
        (_, true) => Options.Horizon
            ?? (int)Math.Max(1, Options.Truncation!.Value - Math.Ceiling(TruncationChoice.HighestCount(Arms))),
        (_, false) => Options.Horizon ?? int.MaxValue,
    };

    public TruncationChoice Truncations => new(Arms, Solved, Options.Power);

    public bool CanSimulate => SimulatedValue.Covers(Arms, Options.Power);

    /// <summary>An arm that is far behind may catch up, so only a value at the prior can leave it out.</summary>
    public ArmsInContention Contention =>
        new(Arms, approximates: Purpose == Purpose.Value && Options.Power == 2 && !Policy.Kind.NeedsHorizon());

    private int Unknowns => ArmSet.CountUnknown(Arms).Unknowns;

    private bool HasLattice => ArmSet.FamilyOf(Arms).HasLattice();

    public static Plan For(Belief[] arms, Policy policy, SolveOptions options, Purpose purpose)
    {
        var plan = new Plan(arms, policy, options, purpose);
        return policy.Kind == PolicyKind.Optimal ? plan.By(Method.BackwardInduction)
            : policy.Kind == PolicyKind.NearOptimal ? plan.ForHorizonIndex()
            : purpose == Purpose.Value ? plan.ForValue()
            : plan.ForPlay();
    }

    /// <summary>The same request on the lattice with the given truncation.</summary>
    public Plan OnLattice(int? truncation)
    {
        // The two-armed lattice keeps a table for two unknown arms only.
        bool isPair = TwoArmLattice.Covers(Arms, Solved) && (Purpose == Purpose.Value || Unknowns == 2);
        var method = isPair ? Method.TwoArmLattice : Method.GeneralLattice;
        var options = Options with { Truncation = truncation };
        return this with { Options = options, Chosen = truncation is null ? null : method };
    }

    public Cost Price(RunControl run) => Chosen is not { } method ? Cost.OverLimit : method switch
    {
        Method.TwoArmLattice => TwoArmLattice.CostOf(Arms, Solved, Options, KeptRounds, run),
        Method.GeneralLattice =>
            new GeneralProblem(Arms, Solved, Options.Power, KeptRounds).CostOf(Options.Truncation!.Value),
        Method.Extrapolation => OnLattice(Truncations.ForExtrapolation()!.Value.First).Price(run),
        Method.BackwardInduction =>
            BackwardInduction.CostOf(Arms, Options.Horizon!.Value, Purpose != Purpose.Value),
        Method.HorizonLadder => HorizonLadder.Cost,
        Method.BetaLadder or Method.GaussianLadder =>
            Ladder.CostOf(ArmSet.FamilyOf(Arms), new Stages([Solved]).Count, Purpose != Purpose.Value),
        Method.BatchR2 => Ladder.CostOf(BeliefKind.Gaussian, stages: 1, keepsTable: true),
        Method.Pairwise => PairwisePolicy.CostOf(Arms, Policy),
        Method.Simulation => Policy.IsGuided ? PairwisePolicy.CostOf(Arms, Policy) : default,
        Method.Direct or Method.AllArmsKnown or Method.ClosedForm or Method.OneArmedSum
            or Method.StuckSearch or Method.BatchIds or Method.HorizonIndex => default,
    };

    /// <summary>A guard adds regret of its own, so the least possible is not given beside it.</summary>
    private Plan ForHorizonIndex() => By(
        Purpose == Purpose.Value && Policy.Guard == 0 && HorizonLadder.Covers(Contention.Arms)
            ? Method.HorizonLadder
            : Method.HorizonIndex);

    private Plan ForValue()
    {
        if (Policy.Kind.DependsOnRound())
            return By(Method.Direct);
        if (Unknowns == 0)
            return By(Method.AllArmsKnown);
        if (Options.Truncation is not null)
            return OnLattice(Options.Truncation);
        if (Untruncated() is { } method)
            return By(method);
        // For more than two unknown arms the lattices are small, and only an allocation is worth their error.
        bool simulatesBetter = Unknowns > 2 && !Policy.IsGuided && Policy.Kind.AlwaysLearns() && CanSimulate;
        if (HasLattice && !simulatesBetter && Truncations.ForExtrapolation() is not null)
            return By(Method.Extrapolation);
        if (Policy.IsGuided && !PairwisePolicy.Covers(Arms))
            return this;
        if (CanSimulate && (Options.Tolerance is not null || Unknowns <= Limits.UnaskedSimulatedValueArms))
            return By(Method.Simulation);
        return By(Policy.IsGuided ? Method.Pairwise : Policy.Kind.AlwaysLearns() ? Method.Direct : Method.StuckSearch);
    }

    private Plan ForPlay()
    {
        if (Options.Batch > 1 && Solved == Policy.Ids)
            return By(Method.BatchIds);
        if (Options.Batch > 1 && Solved == Policy.R2 && Arms.Length == 2 && Options.Power == 2)
            return By(Method.BatchR2);
        if (!Policy.NeedsSolving)
            return By(Method.Direct);
        int rounds = Options.Horizon ?? 1;
        if (Purpose == Purpose.Curve && (Options.Truncation ?? Truncations.ForCurve(rounds)) is { } size)
            return OnLattice(size);
        if (Unknowns == 0 || (Unknowns == 1 && Solved == Policy.R2))
            return By(Method.ClosedForm);
        if (Options.Truncation is not null)
            return OnLattice(Options.Truncation);

        // A ladder keeps a table of later beliefs for squared regret only.
        if (Untruncated() is { } method && (method == Method.OneArmedSum || Options.Power == 2))
            return By(method == Method.OneArmedSum ? Method.ClosedForm : method);
        int? truncation = HasLattice && Purpose == Purpose.Play ? Truncations.ForPlay(rounds) : null;
        return !PairwisePolicy.Covers(Arms) ? OnLattice(truncation)
            : truncation is null ? By(Method.Pairwise)
            : OnLattice(truncation) with { GoesPastLattice = Options.Horizon is null };
    }

    /// <summary>The method with no truncation, where only two arms can be worth pulling.</summary>
    private Method? Untruncated()
    {
        if (!Policy.Kind.AlwaysLearns() || Contention.Arms is not { Length: 2 } pair)
            return null;
        if (ArmSet.CountUnknown(pair).Unknowns == 1)
            return OneArmedSum.Covers(pair, Options.Power) ? Method.OneArmedSum : null;
        return !Ladder.Covers(pair, Options.Power) ? null : pair[0].Kind switch
        {
            BeliefKind.Beta => Method.BetaLadder,
            BeliefKind.Gaussian => Method.GaussianLadder,
            BeliefKind.Known => throw Family.NotUnknown(),
        };
    }

    private Plan By(Method method) => this with { Chosen = method };
}
