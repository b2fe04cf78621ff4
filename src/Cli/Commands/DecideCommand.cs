using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Input.Experiments;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Decisions;
using R2Bandit.Cli.Text;
using R2Bandit.Experiments;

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
            "decide results.csv --control A --planned A=0.5 --planned B=0.5 --within device",
            "decide control.csv treatment.csv --floor control=0.2",
            "decide results.csv --exclude holdout --add-arm 'new banner' --prior beta:4,96 --json");
    }

    private void Run(ParseResult parsed)
    {
        var options = reading.Read(parsed, deciding.Read(parsed), terminal.Cancellation);
        var writer = new ReportWriter(output.Read(parsed), terminal);
        var exports = Exports(parsed.GetRequiredValue(files), writer);
        List<ReadingNote> notes = [];
        Experiment experiment;
        try
        {
            experiment = Guarded(() => Experiment.Read(exports, notes, options));
        }
        finally
        {
            // What was left out may be why the files are refused.
            writer.Note(terminal.Cancellation.IsCancellationRequested ? [] : notes.Select(NoteWording.Of));
        }

        var report = new DecisionReport(experiment, options, notes, Decide(experiment, parsed.GetValue(threads)));
        writer.Note(report.DecisionNotes);
        writer.Write(report.ToReport());
    }

    private ExportFile[] Exports(string[] paths, ReportWriter writer)
    {
        HashSet<string> seen = [];
        return Array.ConvertAll(paths, path =>
            path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)
                ? throw new BanditInputException($"Unknown option '{path}'. See 'r2bandit decide --help'.")
            : path.Length > 0 && !seen.Add(Path.GetFullPath(path))
                ? throw new BanditInputException($"'{path}' is given twice, and its rows would count twice.")
            : InputFile.Export(path, terminal, writer.Protect));
    }

    private Decision Decide(Experiment experiment, int? threadCount)
    {
        using var progress = new ProgressLine(terminal, "deciding");
        try
        {
            return Guarded(() => Decision.Make(experiment.Arms, experiment.Deciding, progress.Control(threadCount)));
        }
        catch (BanditInputException refusal) when (refusal.ParamName == nameof(DecisionOptions.WithinPeriods))
        {
            throw new BanditInputException(
                $"{refusal.Message} Run them side by side, or leave some out with --exclude. --period none adds all "
                + "rows up, and takes any change over time for a difference between arms.");
        }
    }

    /// <summary>
    /// Runs a stage on another thread, so that Ctrl-C ends it at once even inside a library or a blocked read. Neither
    /// stage writes anything, so it is safe to leave behind.
    /// </summary>
    private T Guarded<T>(Func<T> stage)
    {
        try
        {
            var running = Task.Factory.StartNew(
                stage, terminal.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return running.WaitAsync(terminal.Cancellation).GetAwaiter().GetResult();
        }
        catch (OutOfMemoryException)
        {
            throw new BanditInputException(
                $"{Wording.OutOfMemory} "
                + "It grows with the arms times the periods, the users under --unit, and the text in "
                + "a workbook. Read fewer rows with --where, save a workbook as CSV, or allow more memory.");
        }
    }
}
