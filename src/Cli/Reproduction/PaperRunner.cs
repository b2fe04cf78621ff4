using R2Bandit.Cli.Output.Comparisons;

namespace R2Bandit.Cli.Reproduction;

/// <summary>The library's public calls, under one set of sizes, thread count and progress line.</summary>
internal sealed class PaperRunner(RunSizes sizes, RunControl run)
{
    public RunSizes Sizes => sizes;

    public static Belief[] Uniform(int arms) => [.. Enumerable.Repeat(Belief.FromBeta(1, 1), arms)];

    public IReadOnlyList<PolicyResult> Solve(
        IReadOnlyList<Belief> arms, Policy[] policies, int? truncation = null) =>
        Solver.Solve(arms, policies, new SolveOptions { Truncation = truncation }, run).Policies;

    public SolvedPolicy Prepare(Belief[] arms, Policy policy) => Solver.Prepare(arms, policy, null, run);

    /// <summary>The least regret that any policy can have over a horizon that it knows in advance.</summary>
    public double LeastRegret(Belief[] arms, int horizon) =>
        Solver.Solve(arms, [Policy.Optimal], new SolveOptions { Horizon = horizon }, run)
            .Policies[0].HorizonRegret!.Value;

    public PolicyCurve[] Exact(
        IReadOnlyList<Belief> arms, Policy[] policies, int rounds, int? truncation = null, double[]? truth = null) =>
        PolicyCurve.From(ExactRegret.Compute(
            arms, policies, new RegretOptions(rounds) { Truncation = truncation, Truth = truth }, run));

    public PolicyCurve[] Simulate(
        Belief[] arms, Policy[] policies, int rounds, int trials, double[]? truth = null, long seed = 1) =>
        PolicyCurve.From(Simulator.Run(
            arms, policies, new SimulationOptions(rounds) { Trials = trials, Truth = truth, Seed = seed }, run));

    /// <summary>A measurement for each seed from 1 on, in order.</summary>
    public double[] ForSeeds(Func<int, double> measure)
    {
        double[] values = new double[sizes.Seeds];
        var options =
            new ParallelOptions { MaxDegreeOfParallelism = run.Threads, CancellationToken = run.Cancellation };
        Parallel.For(0, values.Length, options, at => values[at] = measure(at + 1));
        return values;
    }
}
