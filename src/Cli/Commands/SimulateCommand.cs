using System.CommandLine;
using R2Bandit.Cli.Cluster;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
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
    private readonly ComparisonArguments arguments;
    private readonly Terminal terminal;

    private SimulateCommand(Terminal terminal)
    {
        this.terminal = terminal;
        arguments = new ComparisonArguments(command, terminal, trials, seed, batch);
        command.Add(mpi);
        command.SetAction(parsed => parsed.GetValue(mpi) ? MpiJob.Run(terminal, job => Run(parsed, job)) : Run(parsed));
    }

    public static Command Create(Terminal terminal) => new SimulateCommand(terminal).command.WithExamples(
        "simulate 10xbeta:1,1 --horizon 1000 --policy ts --policy ucb1 --plot regret.svg",
        "simulate normal:0,sd=1 known:0 --horizon 100 --trials 1e5",
        "simulate 3xbeta:2,130 --horizon 20000 --batch 1000 --truth 0.012,0.015,0.02 --trials 200");

    private int Run(ParseResult parsed, MpiJob? job = null)
    {
        var request = arguments.Read(parsed);
        var options = new SimulationOptions(request.Horizon)
        {
            Trials = parsed.GetValue(trials) ?? Defaults.Trials,
            Seed = parsed.GetValue(seed) ?? Defaults.Seed,
            Batch = parsed.GetValue(batch) ?? Defaults.Batch,
            Truth = request.Truth,
            Truncation = request.Truncation,
            Power = request.Power,
        };

        // Only rank 0 writes, and the other machines may not even have the folder.
        var writer = job is { Rank: > 0 } ? null : new ReportWriter(request.Output, terminal).For(request.Arms);
        if (Simulate(request, options, job) is { } result)
            writer?.Write(new Comparison(request, PolicyCurve.From(result), options).ToReport());
        return ExitCode.Done;
    }

    /// <summary>The whole result, or null on a rank that has handed its shard to rank 0.</summary>
    private SimulationResult? Simulate(ComparisonRequest request, SimulationOptions options, MpiJob? job)
    {
        var screen = job is { Rank: > 0 } ? terminal with { ShowsProgress = false } : terminal;
        using var progress = new ProgressLine(screen, "Simulating");
        var (arms, policies, run) = (request.Arms.Beliefs, request.Policies, progress.Control(request.Threads));
        if (job is null)
            return Simulator.Run(arms, policies, options, run);
        byte[] shard = Simulator.RunShare(arms, policies, options, job.Rank, job.Size, run);
        return job.Collect(shard, shards => Simulator.Merge(arms, policies, options, shards));
    }
}
