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
    private readonly OutputFlags output = new();
    private readonly Option<int?> threads = Flags.Threads();

    private SolveCommand(Terminal terminal)
    {
        arms = new ArmArguments(command);
        foreach (var option in (Option[])[policies, truncation, tolerance, power, horizon, .. output.All, threads])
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
        var writer = new ReportWriter(output.Read(parsed), terminal);

        SolvedProblem solved;
        using (var progress = new ProgressLine(terminal, "Solving"))
        {
            var run = progress.Control(parsed.GetValue(threads));
            solved = new SolvedProblem(named, options, Solver.Solve(named.Beliefs, chosen, options, run));
        }

        writer.Write(SolutionReport.Of(solved));
        writer.Warn(SolutionNotes.Warnings(solved));
        if (given.Length == 0 && chosen[0] != Policy.R2)
            writer.Warn("r2 is left out for more than two unknown arms. Ask for it with --policy r2.");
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
