using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Input.Experiments;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Decisions;

namespace R2Bandit.Cli.Commands;

/// <summary>From an experiment's export to the split of its next traffic.</summary>
internal sealed class DecideCommand(Terminal terminal)
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "CSV, TSV or xlsx, or - for standard input. Either a row for each observation (arm, reward), "
            + "or totals (arm, successes, trials; or arm, n, mean, sd).",
    };

    private readonly Option<int?> batch = Flags.Whole<int>(
        "--batch", "B", "Plan for this many pulls before the data are looked at again. Default: one pull.");

    private readonly Option<double?> floor =
        Flags.Real("--floor", "F", "The share that every arm is sure of, such as 0.05. Default: 0.");

    private readonly Option<bool> minimize =
        new("--minimize", "--minimise") { Description = "Lower outcomes are better." };

    private readonly Option<string> prior = new("--prior")
    {
        Description = "Each arm's prior: beta:2,130 for a rate, normal:40,sd=10 for a numeric outcome. Default: flat.",
        HelpName = "BELIEF",
    };

    private readonly Option<string> policy = new("--policy")
    {
        Description = "r2, ids or ts, or any other policy that solve takes. Default: r2 for two arms, ids for more.",
        HelpName = "POLICY",
    };

    private readonly Option<int?> horizon =
        Flags.Whole<int>("--horizon", "T", "The number of pulls that remain, for --policy optimal.");

    private readonly ReadingFlags reading = new();
    private readonly OutputFlags output = new();
    private readonly Option<int?> threads = Flags.Threads();

    public static Command Create(Terminal terminal) => new DecideCommand(terminal).Describe();

    private Command Describe()
    {
        var command = new Command("decide", "Split the next traffic, from an experiment's data.") { file };
        Option[] options = [batch, floor, minimize, prior, policy, horizon, .. reading.All, .. output.All, threads];
        foreach (var option in options)
            command.Add(option);
        command.SetAction(Run);
        return command.WithExamples(
            "decide results.csv",
            "decide results.xlsx --batch 20000 --floor 0.05 --plot split.svg",
            "decide log.csv --arm-column version --reward-column load_ms --minimize",
            "decide results.csv --exclude holdout --add-arm 'new banner' --prior beta:4,96 --json");
    }

    private void Run(ParseResult parsed)
    {
        var options = ReadOptions(parsed);
        var writer = new ReportWriter(output.Read(parsed), terminal);
        var howToRead = reading.Read(parsed) with
        {
            ExpectsBinary = options.Prior is { Kind: BeliefKind.Beta },
            Cancellation = terminal.Cancellation,
        };
        using var input = InputFile.Open(parsed.GetRequiredValue(file), terminal);
        writer.Protect(input);
        var experiment = ExperimentFile.Read(input, howToRead);
        writer.Note(experiment.Notes);
        var decision = Decide(experiment, options, parsed.GetValue(threads));
        writer.Note(decision.Notes);
        writer.Write(new DecisionReport(experiment, options, decision).ToReport());
    }

    private DecisionOptions ReadOptions(ParseResult parsed) => new()
    {
        Policy = parsed.GetValue(policy) is { } name ? Policy.Parse(name) : null,
        Batch = parsed.GetValue(batch),
        Floor = parsed.GetValue(floor) ?? 0,
        Minimize = parsed.GetValue(minimize),
        Prior = parsed.GetValue(prior) is { } belief ? ArmSyntax.ParseBelief(belief, noiseSd: 1) : null,
        Horizon = parsed.GetValue(horizon),
    };

    private Decision Decide(Experiment experiment, DecisionOptions options, int? threadCount)
    {
        using var progress = new ProgressLine(terminal, "deciding");
        return Decision.Make(experiment.Arms, options, progress.Control(threadCount));
    }
}
