using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Solutions;

namespace R2Bandit.Cli.Commands;

internal sealed class SolveCommand
{
    private readonly Command command = new("solve", "What each policy does at a belief, and its squared regret.");
    private readonly ArmArguments arms;
    private readonly Option<string[]> policies =
        Flags.Policies("r2, ts, ids and ts+1; for more than two unknown arms without a truncation, ts and ids");

    private readonly Option<int?> truncation = Flags.Truncation();
    private readonly Option<double?> tolerance =
        Flags.Real("--tolerance", "E", "The relative error to aim for without a truncation, such as 0.0005.");

    private readonly Option<double?> power = Flags.Power();
    private readonly Option<int?> horizon = Flags.Whole<int>("--horizon", "T", "The number of rounds, for optimal.");
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string> csv = Flags.Csv();
    private readonly Option<string> plot = Flags.Plot();
    private readonly Option<int?> threads = Flags.Threads();

    private SolveCommand(Terminal terminal)
    {
        arms = new ArmArguments(command);
        foreach (var option in (Option[])[policies, truncation, tolerance, power, horizon, json, csv, plot, threads])
            command.Add(option);
        command.SetAction(parsed => Run(parsed, terminal));
    }

    public static Command Create(Terminal terminal) => new SolveCommand(terminal).command.WithExamples(
        "solve beta:5,4 beta:2,2",
        "solve beta:1,1 beta:1,1 --truncation 80 --policy r2 --policy ts+2",
        "solve control=12/40 new=30000/100000 --json",
        "solve normal:0,sd=1 known:0 --noise-sd 2",
        "solve 2xbeta:1,1 --policy optimal --horizon 100");

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var named = arms.Read(parsed);
        var options = new SolveOptions
        {
            Truncation = parsed.GetValue(truncation),
            Tolerance = parsed.GetValue(tolerance),
            Power = parsed.GetValue(power) ?? 2,
            Horizon = parsed.GetValue(horizon),
        };
        var given = parsed.ReadPolicies(policies);
        var chosen = given.Length > 0 ? given : Defaults(named, options);
        var files = ResultFiles.Check(parsed.GetValue(csv), parsed.GetValue(plot));

        SolvedProblem solved;
        using (var progress = new ProgressLine(terminal, "Solving"))
        {
            var run = progress.Control(parsed.GetValue(threads));
            solved = new SolvedProblem(named, options, Solver.Solve(named.Beliefs, chosen, options, run));
        }

        if (files.Csv is not null)
            SolutionFiles.WriteCsv(files.Csv, solved, terminal.Cancellation);
        files.Plot?.Write(SolutionFiles.Plot(solved), terminal.Cancellation);
        if (parsed.GetValue(json))
            terminal.Out.Write(Json.Text(SolutionJson.Of(solved)));
        else
            SolutionTable.Write(terminal.Out, solved);
        terminal.Out.Flush();
        foreach (string warning in SolutionNotes.Warnings(solved))
            terminal.Error.WriteLine($"r2bandit: {PlainText.Line(warning)}");
        if (given.Length == 0 && chosen[0] != Policy.R2)
            terminal.Error.WriteLine("r2bandit: r2 is left out. With a few Beta arms and small counts, ask for it.");
        return ExitCode.Done;
    }

    private static Policy[] Defaults(NamedArms named, SolveOptions options)
    {
        bool isPair = named.Beliefs.Count == 2 || named.Beliefs.Count(arm => !arm.IsKnown) <= 1;
        return isPair || options.Truncation is not null
            ? [Policy.R2, Policy.ThompsonSampling, Policy.Ids, Policy.ThompsonSampling.Improved()]
            : [Policy.ThompsonSampling, Policy.Ids];
    }
}
