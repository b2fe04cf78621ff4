using System.CommandLine;
using R2Bandit.Cli.Cluster;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output.Comparisons;

namespace R2Bandit.Cli.Commands;

internal sealed class SimulateCommand
{
    private static readonly SimulationOptions Defaults = new(1);

    private readonly Option<int?> trials =
        Flags.Whole<int>("--trials", "N", $"The number of independent trials. Default: {Defaults.Trials}.");

    private readonly Option<long?> seed =
        Flags.Whole<long>("--seed", "S", $"Fixes every random draw. Default: {Defaults.Seed}.");

    private readonly Option<int?> batch =
        Flags.Whole<int>("--batch", "B", "Plan B pulls at a time, and see their rewards only afterwards. Default: 1.");

    private readonly Option<bool> mpi = new(MpiJob.Flag)
    {
        Description = "Share the trials among the ranks of an Open MPI job; the result is the same.",
    };

    private readonly Command command = new("simulate", "Regret curves by Monte Carlo, for any arms.");
    private readonly ComparisonRunner runner;

    private SimulateCommand(Terminal terminal)
    {
        runner = new ComparisonRunner(command, terminal, trials, seed, batch);
        command.Add(mpi);
        command.SetAction(parsed => parsed.GetValue(mpi) ? MpiJob.Run(terminal, job => Run(parsed, job)) : Run(parsed));
    }

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).command.WithExamples(
        "simulate 10xbeta:1,1 --horizon 1000 --policy ts --policy ucb1 --plot regret.svg",
        "simulate 5xbeta:1,1 --horizon 500 --policy epsilon:e --policy ts --vary e=0..0.2:0.02 --plot e.svg",
        "simulate normal:0,sd=1 known:0 --horizon 100 --trials 1e5",
        "simulate 3xbeta:2,130 --horizon 20000 --batch 1000 --truth 0.012,0.015,0.02 --trials 200");

    /// <summary>Tuning has a seed of its own, or the result would be flattered by the trials that chose it.</summary>
    private static PolicyCurve[]? Simulate(Comparison question, bool isTuning, MpiJob? job, RunControl run)
    {
        var request = question.Request;
        var (arms, policies) = (request.Arms.Beliefs, request.Policies);
        var options = question.Sampling! with
        {
            Truth = request.Truth,
            Truncation = request.Truncation,
            Power = request.Power,
            Declare = request.Declare,
        };
        options = isTuning ? options with { Seed = ~options.Seed, Declare = null } : options;
        var result = job is null
            ? Simulator.Run(arms, policies, options, run)
            : job.Collect(
                Simulator.RunShare(arms, policies, options, job.Rank, job.Size, run),
                shards => Simulator.Merge(arms, policies, options, shards));
        return result is null ? null : PolicyCurve.From(result);
    }

    private int Run(ParseResult parsed, MpiJob? job = null) => runner.Run(
        parsed, (question, isTuning, run) => Simulate(question, isTuning, job, run), Sampling, job);

    private SimulationOptions Sampling(ParseResult parsed, int horizon) => new(horizon)
    {
        Trials = parsed.GetValue(trials) ?? Defaults.Trials,
        Seed = parsed.GetValue(seed) ?? Defaults.Seed,
        Batch = parsed.GetValue(batch) ?? Defaults.Batch,
    };
}
