using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Solutions;

namespace R2Bandit.Cli.Commands;

internal sealed class SolveCommand
{
    private readonly Command command = new("solve", "What each policy does at a belief, and its squared regret.");
    private readonly ArmArguments arms;
    private readonly Option<string[]> policies = Flags.Policies(
        "r2, ts, ids and ts+1; ts and ids for three or more arms, of which two are unknown, unless truncated");

    private readonly Option<int?> truncation = Flags.Truncation();
    private readonly Option<double?> tolerance =
        Flags.Real("--tolerance", "E", "The relative error to aim for without a truncation, such as 0.0005.");

    private readonly Option<double?> power = Flags.Power();
    private readonly Option<int?> horizon =
        Flags.Whole<int>("--horizon", "T", "The number of rounds, for optimal and near-optimal.");

    private readonly Option<string> vary = new("--vary")
    {
        Description = "Solve once for each value of a name in the arms: k=1..7, k=-3..0:0.1 or k=1,2,5.",
        HelpName = "NAME=VALUES",
    };

    private readonly OutputFlags output = new();
    private readonly Option<int?> threads = Flags.Threads();

    private SolveCommand(Terminal terminal)
    {
        arms = new ArmArguments(command, terminal);
        Option[] options = [policies, truncation, tolerance, power, horizon, vary, .. output.All, threads];
        foreach (var option in options)
            command.Add(option);
        command.SetAction(parsed => Run(parsed, terminal));
    }

    public static Command Create(Terminal terminal) => new SolveCommand(terminal).command.WithExamples(
        "solve beta:5,4 beta:2,2",
        "solve beta:1,1 beta:1,1 --truncation 80 --policy r2 --policy ts+2",
        "solve control=12/40 new=30000/100000 --json",
        "solve normal:0,sd=1 known:0 --noise-sd 2",
        "solve beta:5,4 beta:k,k --vary k=1..7 --truncation 80 --plot k.svg",
        "solve --scenarios prices.csv --payoff 1,2,3",
        "solve normal:0.2,sd=1 normal:0,sd=0.5 --correlation 0.8",
        "solve 2xbeta:1,1 --policy optimal --horizon 100",
        "solve 120/4000 135/4000 --policy near-optimal --horizon 1e6");

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var variation = parsed.GetValue(vary) is { } text ? Variation.Parse(text) : null;
        var points = variation is null ? [arms.Read(parsed)] : arms.Read(parsed, variation);
        var options = new SolveOptions
        {
            Truncation = parsed.GetValue(truncation),
            Tolerance = parsed.GetValue(tolerance),
            Power = parsed.GetValue(power) ?? 2,
            Horizon = parsed.GetValue(horizon),
        };
        var given = parsed.ReadPolicies(policies);
        var chosen = given.Length > 0 ? given : Defaults(points[0], options);
        var writer = new ReportWriter(output.Read(parsed), terminal).For(points[0]);

        var solved = new SolvedProblem[points.Length];
        using (var progress = new ProgressLine(terminal, "Solving"))
        {
            foreach (var (at, named) in points.Index())
            {
                var run = progress.Control(parsed.GetValue(threads), at, points.Length);
                SolvedProblem Solve() => new(named, options, Solver.Solve(named.Beliefs, chosen, options, run));
                solved[at] = variation is null ? Solve() : variation.At(variation.Values[at], Solve);
            }
        }

        writer.Write(
            variation is null ? SolutionReport.Of(solved[0]) : new VariedSolution(variation, solved).ToReport());
        writer.Warn(solved.SelectMany(SolutionNotes.Warnings).Distinct());
        if (given.Length == 0 && chosen[0] != Policy.R2)
        {
            writer.Warn(points[0].JointHasR2 is null
                ? "r2 is left out, since it is slower for more than two arms. Ask for it with --policy r2."
                : "r2 is left out, since it is out of reach for this prior.");
        }

        return ExitCode.Done;
    }

    private static Policy[] Defaults(NamedArms named, SolveOptions options)
    {
        bool isQuick = named.JointHasR2 ?? (named.Beliefs.Count == 2 || named.Beliefs.Count(arm => !arm.IsKnown) <= 1);
        return isQuick || options.Truncation is not null
            ? [Policy.R2, Policy.ThompsonSampling, Policy.Ids, Policy.ThompsonSampling.Improved()]
            : [Policy.ThompsonSampling, Policy.Ids];
    }
}
