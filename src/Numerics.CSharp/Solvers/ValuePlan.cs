using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.Horizon;
using R2Bandit.Methods.LogOdds;
using R2Bandit.Methods.Optimum;
using R2Bandit.Methods.Pairwise;
using R2Bandit.Methods.Simulated;

namespace R2Bandit.Solvers;

/// <summary>
/// The plan for a policy's allocation and value at the prior. <see cref="Valuation"/> carries it out.
/// </summary>
internal sealed record ValuePlan(JointBelief Prior, Policy Policy, SolveOptions Options, ValueMethod? Chosen = null)
    : Plan(Prior, Policy, Options)
{
    public override bool HasMethod => Chosen is not null;

    public override bool IsOnLattice => Chosen is ValueMethod.TwoArmLattice or ValueMethod.GeneralLattice;

    public override int KeptRounds => IsPairLattice ? 0 : 1;

    public override ArmsInContention Contention =>
        new(
            Arms,
            approximates: Prior is IndependentBeliefs && Options.Power == 2 && !Policy.Has(PolicyTraits.NeedsHorizon));

    /// <summary>Why a method that gives no value was chosen.</summary>
    public Outcome? NoValue { get; private init; }

    private static Outcome NoMethod => Outcome.NotComputed("no method applies to these arms");

    private bool CanSimulate => IndependentValue.Covers(Arms, Options.Power);

    public ValuePlan Choose()
    {
        if (Policy.IsFrom(Policy.Optimal))
            return By(Prior is DependentBelief ? ValueMethod.Recursion : ValueMethod.BackwardInduction);

        // A guard adds regret of its own, so the least possible is not given beside it.
        if (Policy.IsFrom(Policy.NearOptimal))
        {
            bool hasLadder = Policy.Guard == 0 && HorizonLadder.Covers(Contention.Arms);
            return By(hasLadder ? ValueMethod.HorizonLadder : ValueMethod.HorizonIndex);
        }

        if (Policy.Definition.DependsOnRound(Prior))
            return By(ValueMethod.Direct) with { NoValue = PolicyValue.OfTheRound };
        if (Unknowns == 0 || IsSettled)
            return By(ValueMethod.AllArmsKnown);
        if (Prior is DependentBelief)
            return ForJointPrior();
        if (Options.Truncation is { } truncation)
            return OnLattice(truncation);
        if (Untruncated() is { } method)
            return By(method);

        // For more than two unknown arms the lattices are small, and only an allocation is worth their error.
        bool simulatesBetter = Unknowns > 2 && !Policy.IsGuided && Policy.HasFiniteValue && CanSimulate;
        return HasLattice && !simulatesBetter && Truncations.ForExtrapolation() is not null
            ? By(ValueMethod.Extrapolation)
            : WithoutLattice();
    }

    /// <summary>The plan where no lattice or grid serves, or the one that was tried has failed.</summary>
    public ValuePlan WithoutLattice()
    {
        if (Prior is DependentBelief)
            return SimulatedOnJointPrior();
        if (Policy.IsGuided && !PairwisePolicy.Covers(Arms))
            return this with { Chosen = null };
        if (CanSimulate && (Options.Tolerance is not null || Unknowns <= Limits.UnaskedSimulatedValueArms))
            return By(ValueMethod.Simulation);
        var method = Policy.IsGuided ? ValueMethod.Pairwise
            : Policy.Has(PolicyTraits.FiniteValue) ? ValueMethod.Direct
            : ValueMethod.StuckSearch;
        return By(method) with { NoValue = CanSimulate ? OnlyToTolerance("arms") : NoMethod };
    }

    /// <summary>The same request on the lattice with the given truncation.</summary>
    public ValuePlan OnLattice(int truncation) => this with
    {
        Options = Options with { Truncation = truncation },
        Chosen = IsPairLattice ? ValueMethod.TwoArmLattice : ValueMethod.GeneralLattice,
    };

    public override Cost Price(RunControl run) => Chosen is not { } method ? Cost.OverLimit : method switch
    {
        ValueMethod.TwoArmLattice or ValueMethod.GeneralLattice => LatticeCost(run),
        ValueMethod.Extrapolation => OnLattice(Truncations.ForExtrapolation()!.Value.First).Price(run),
        ValueMethod.BackwardInduction => BackwardInduction.CostOf(Arms, Options.Horizon!.Value, keepsAllChoices: false),
        ValueMethod.LogOddsGrid => LogOddsGrid.CostOf(Policy, keepsTable: false),
        ValueMethod.HorizonLadder => HorizonLadder.Cost,
        ValueMethod.BetaLadder or ValueMethod.GaussianLadder => LadderCost(keepsTable: false),
        ValueMethod.Pairwise or ValueMethod.Simulation =>
            Policy.IsGuided ? PairwisePolicy.CostOf(Arms, Policy) : default,
        ValueMethod.Direct or ValueMethod.AllArmsKnown or ValueMethod.OneArmedSum or ValueMethod.StuckSearch
            or ValueMethod.HorizonIndex or ValueMethod.Recursion => default,
    };

    private ValuePlan ForJointPrior() => Prior switch
    {
        ExactScenarioBelief => By(ValueMethod.Recursion),
        ScenarioBelief scenarios when LogOddsGrid.Covers(scenarios, Options.Power) => By(ValueMethod.LogOddsGrid),
        _ => HasCorrelatedLadder ? By(ValueMethod.GaussianLadder) : SimulatedOnJointPrior(),
    };

    /// <summary>No approximation of R2 is known to be as good as IDS here, so none is offered.</summary>
    private ValuePlan SimulatedOnJointPrior() =>
        Policy.IsGuided ? this with { Chosen = null }
        : Prior is not ScenarioBelief scenarios || !ScenarioValue.Covers(Options.Power)
            ? By(ValueMethod.Direct) with { NoValue = NoMethod }
        : Options.Tolerance is null && ScenarioValue.IsSlow(scenarios)
            ? By(ValueMethod.Direct) with { NoValue = OnlyToTolerance("scenarios") }
        : By(ValueMethod.Simulation);

    private static Outcome OnlyToTolerance(string what) =>
        Outcome.NotComputed($"so many {what} are simulated only to a given tolerance", needsTolerance: true);

    private ValuePlan By(ValueMethod method) => this with { Chosen = method };
}
