using R2Bandit.Beliefs;
using R2Bandit.Methods;
using R2Bandit.Methods.LogOdds;
using R2Bandit.Methods.Recursion;
using R2Bandit.Methods.Simulated;

namespace R2Bandit.Solvers;

/// <summary>
/// Carries out plans for values under a prior of scenarios. Where an exact or a grid method turns out not to serve, a
/// policy that needs no solving is simulated instead.
/// </summary>
internal static class JointValuation
{
    public static PolicyValue Recur(ValuePlan plan, RunControl run)
    {
        try
        {
            return BeliefRecursion.Solve(plan.Prior, plan.Policy, plan.Options, run);
        }
        catch (BanditInputException refusal)
            when (refusal.Reason == BanditInputReason.TooLarge && !plan.Policy.IsGuided)
        {
            return Instead(plan, run);
        }
    }

    /// <summary>Only real runs can show a stuck belief to be reachable, so they come first.</summary>
    public static PolicyValue OnGrid(ValuePlan plan, RunControl run) =>
        (plan.Policy.IsGuided ? null : Simulation(plan).Probe(run))
        ?? LogOddsGrid.Solve((ScenarioBelief)plan.Prior, plan.Policy, plan.Options, run)
        ?? (plan.Policy.IsGuided ? throw LogOddsGrid.Unsolvable(plan.Policy) : Instead(plan, run));

    public static PolicyValue Simulate(ValuePlan plan, RunControl run) => Simulation(plan).Solve(allowance: 0, run);

    private static ScenarioValue Simulation(ValuePlan plan) =>
        new((ScenarioBelief)plan.Prior, plan.Policy, plan.Options);

    private static PolicyValue Instead(ValuePlan plan, RunControl run) => Valuation.Of([plan.WithoutLattice()], run)[0];
}
