using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.Horizon;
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
        new(Arms, approximates: Options.Power == 2 && !Policy.Has(PolicyTraits.NeedsHorizon));

    /// <summary>Why a method that gives no value was chosen.</summary>
    public Outcome? NoValue { get; private init; }

    private bool CanSimulate => SimulatedValue.Covers(Arms, Options.Power);

    public ValuePlan Choose()
    {
        if (Policy.IsFrom(Policy.Optimal))
            return By(ValueMethod.BackwardInduction);

        // A guard adds regret of its own, so the least possible is not given beside it.
        if (Policy.IsFrom(Policy.NearOptimal))
        {
            bool hasLadder = Policy.Guard == 0 && HorizonLadder.Covers(Contention.Arms);
            return By(hasLadder ? ValueMethod.HorizonLadder : ValueMethod.HorizonIndex);
        }

        if (Policy.Definition.DependsOnRound(Prior))
            return By(ValueMethod.Direct) with { NoValue = PolicyValue.OfTheRound };
        if (Unknowns == 0)
            return By(ValueMethod.AllArmsKnown);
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

    /// <summary>The plan where no lattice serves, or an extrapolation has failed.</summary>
    public ValuePlan WithoutLattice()
    {
        if (Policy.IsGuided && !PairwisePolicy.Covers(Arms))
            return this with { Chosen = null };
        if (CanSimulate && (Options.Tolerance is not null || Unknowns <= Limits.UnaskedSimulatedValueArms))
            return By(ValueMethod.Simulation);
        var method = Policy.IsGuided ? ValueMethod.Pairwise
            : Policy.Has(PolicyTraits.FiniteValue) ? ValueMethod.Direct
            : ValueMethod.StuckSearch;
        return By(method) with
        {
            NoValue = CanSimulate
                ? Outcome.NotComputed("so many arms are simulated only to a given tolerance", needsTolerance: true)
                : Outcome.NotComputed("no method applies to these arms"),
        };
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
        ValueMethod.HorizonLadder => HorizonLadder.Cost,
        ValueMethod.BetaLadder or ValueMethod.GaussianLadder => LadderCost(keepsTable: false),
        ValueMethod.Pairwise or ValueMethod.Simulation =>
            Policy.IsGuided ? PairwisePolicy.CostOf(Arms, Policy) : default,
        ValueMethod.Direct or ValueMethod.AllArmsKnown or ValueMethod.OneArmedSum or ValueMethod.StuckSearch
            or ValueMethod.HorizonIndex => default,
    };

    private ValuePlan By(ValueMethod method) => this with { Chosen = method };
}
