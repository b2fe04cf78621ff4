using R2Bandit.Methods;
using R2Bandit.Runtime;
using R2Bandit.Solvers;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>The coverage study on random scenarios with noisy rewards.</summary>
internal sealed class JointCoverageStudy : CoverageStudy
{
    private static readonly RunControl FourTimesTheNodes = new() { MemoryLimit = (long)(4 * Limits.GridBytes) };

    public override string Name => "joint-coverage";

    protected override (string Name, Func<RandomBeliefs, Case> Draw)[] Rows =>
    [
        ("grid, two scenarios | finer grid", draw => AgainstFinerGrid(draw, 2)),
        ("grid, three scenarios | finer grid", draw => AgainstFinerGrid(draw, 3)),
        ("grid, four scenarios | finer grid", draw => AgainstFinerGrid(draw, 4)),
        ("simulation, two scenarios | grid", draw => Simulated(draw, 2)),
        ("simulation, three scenarios | grid", draw => Simulated(draw, 3)),
    ];

    /// <summary>The finer grid's value is taken as the truth, since the two errors are not independent.</summary>
    private static Case AgainstFinerGrid(RandomBeliefs draw, int scenarios)
    {
        var (prior, name) = draw.Scenarios(scenarios);
        var policy = draw.OneOf("r2 r2 ts ids ts+1");
        var finer = Solver.Solve(prior, [policy], new() { Tolerance = 1e-5 }, FourTimesTheNodes).Policies[0];
        return new(Invariant($"{name} --policy {policy}"), Solve(prior, policy, new()), finer.Value!.Value, 0);
    }

    private static Case Simulated(RandomBeliefs draw, int scenarios)
    {
        var (prior, name) = draw.Scenarios(scenarios);
        var policy = draw.OneOf("ts ids");
        var onGrid = Solve(prior, policy, new());
        return new(
            Invariant($"{name} --policy {policy}"), Solve(prior, policy, new(), ValueMethod.Simulation), onGrid.Value,
            onGrid.ValueError);
    }

    private static PolicyValue Solve(
        JointPrior prior, Policy policy, SolveOptions options, ValueMethod? method = null) =>
        Solve(new ValuePlan(prior.Joint.Copy(), policy, options), method);
}
