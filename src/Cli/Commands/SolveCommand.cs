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
        Flags.Whole<int>("--horizon", "T", "The number of rounds, for a policy that plans for them, as optimal does.");

    private readonly StudyRunner study = new("value");

    private SolveCommand(Terminal terminal)
    {
        arms = new ArmArguments(command, terminal);
        Option[] options = [policies, truncation, tolerance, power, horizon, .. study.Options];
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
        Policy[]? usual = null;
        var points = study.Read(parsed, Read);
        var writer = new ReportWriter(study.Output(parsed), terminal).For(points.Requests[0].Arms);
        SolvedProblem[] solved;
        using (var progress = new ProgressLine(terminal, "Solving"))
            solved = study.Run(parsed, points, Read, Value, Solve, progress);

        writer.Write(points.Study.Varied is null
            ? SolutionReport.Of(solved[0])
            : new VariedSolution(points.Study, solved).ToReport());
        writer.Warn(solved.SelectMany(SolutionNotes.Warnings).Distinct());
        if (parsed.GetValue(policies) is not [_, ..] && points.Requests[0].Policies[0] != Policy.R2)
        {
            writer.Warn(points.Requests[0].Arms.JointHasR2 is null
                ? "r2 is left out, since it is slower for more than two arms. Ask for it with --policy r2."
                : "r2 is left out, since it is out of reach for this prior.");
        }

        return ExitCode.Done;

        // Every point has the policies of the first.
        Problem Read(ParseResult line)
        {
            var named = arms.Read(line);
            var options = new SolveOptions
            {
                Truncation = line.GetValue(truncation),
                Tolerance = line.GetValue(tolerance),
                Power = line.GetValue(power) ?? 2,
                Horizon = line.GetValue(horizon),
            };
            var given = line.ReadPolicies(policies);
            return new(named, given.Length > 0 ? given : usual ??= Defaults(named, options), options);
        }
    }

    private static SolvedProblem Solve(Problem problem, Tuning? tuned, RunControl run) =>
        new(problem.Arms, problem.Options, Solver.Solve(problem.Arms.Beliefs, problem.Policies, problem.Options, run))
        {
            Tuned = tuned,
        };

    private static double Value(Problem problem, RunControl run) =>
        Solve(problem, null, run).Policies[0].Value ?? double.PositiveInfinity;

    private static Policy[] Defaults(NamedArms named, SolveOptions options)
    {
        bool isQuick = named.JointHasR2 ?? (named.Beliefs.Count == 2 || named.Beliefs.Count(arm => !arm.IsKnown) <= 1);
        return isQuick || options.Truncation is not null
            ? [Policy.R2, Policy.ThompsonSampling, Policy.Ids, Policy.ThompsonSampling.Improved()]
            : [Policy.ThompsonSampling, Policy.Ids];
    }

    private sealed record Problem(NamedArms Arms, Policy[] Policies, SolveOptions Options);
}
