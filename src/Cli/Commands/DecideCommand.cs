using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Input.Experiments;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Decisions;

namespace R2Bandit.Cli.Commands;

/// <summary>From an experiment's export to the split of its next traffic.</summary>
internal sealed class DecideCommand(Terminal terminal)
{
    private readonly Argument<string[]> files = new("FILE")
    {
        Description = "CSV, TSV, xlsx or JSON Lines, or - for standard input. Either a row for each observation (arm, "
            + "reward), or totals (arm, successes, trials; or arm, n, mean, sd). The rows of several files add up.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly DecisionFlags deciding = new();
    private readonly ReadingFlags reading = new();
    private readonly OutputFlags output = new();
    private readonly Option<int?> threads = Flags.Threads();

    public static Command Create(Terminal terminal) => new DecideCommand(terminal).Describe();

    private Command Describe()
    {
        var command = new Command("decide", "Split the next traffic, from an experiment's data.") { files };
        Option[] options = [.. deciding.All, .. reading.All, .. output.All, threads];
        foreach (var option in options)
            command.Add(option);
        command.SetAction(Run);
        return command.WithExamples(
            "decide results.csv",
            "decide results.xlsx --batch 20000 --floor 0.05 --plot split.svg",
            "decide results.csv --batch 20000 --horizon 200000 --policy near-optimal",
            "decide log.csv --arm-column version --reward-column load_ms --minimize",
            "decide orders.csv --unit user_id --cap 500 --where 'date>=2026-06-01'",
            "decide control.csv treatment.csv --floor control=0.2",
            "decide results.csv --exclude holdout --add-arm 'new banner' --prior beta:4,96 --json");
    }

    private void Run(ParseResult parsed)
    {
        var options = deciding.Read(parsed);
        var writer = new ReportWriter(output.Read(parsed), terminal);
        var howToRead = reading.Read(parsed) with
        {
            ExpectsBinary = options.Prior is { Kind: BeliefKind.Beta }
                || options.ArmPriors?.Values.Any(prior => prior.Kind == BeliefKind.Beta) == true,
            Minimize = options.Minimize,
            Cancellation = terminal.Cancellation,
        };
        var experiment = ExperimentReader.Read(parsed.GetRequiredValue(files), path => Open(path, writer), howToRead);
        writer.Note(experiment.Notes);
        options = options with { WithinPeriods = experiment.WithinPeriods };
        var decision = Decide(experiment, options, parsed.GetValue(threads));
        writer.Note(decision.Notes);
        writer.Write(new DecisionReport(experiment, options, decision).ToReport());
    }

    private InputFile Open(string path, ReportWriter writer)
    {
        if (path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path))
            throw new BanditInputException($"Unknown option '{path}'. See 'r2bandit decide --help'.");
        var input = InputFile.Open(path, terminal);
        writer.Protect(input);
        return input;
    }

    private Decision Decide(Experiment experiment, DecisionOptions options, int? threadCount)
    {
        using var progress = new ProgressLine(terminal, "deciding");
        return Decision.Make(experiment.Arms, options, progress.Control(threadCount));
    }
}
