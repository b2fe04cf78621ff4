using System.CommandLine;
using R2Bandit.Cli.Cluster;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Comparisons;

namespace R2Bandit.Cli.Commands;

/// <summary>What regret and simulate do alike: read the points, compare the policies at each, and write.</summary>
internal sealed class ComparisonRunner
{
    // Tuned: every point's curves are kept until they are written, and this many take about 2 GiB.
    private const double MostCurvePoints = 5e7;

    private readonly Terminal terminal;
    private readonly ComparisonArguments arguments;
    private readonly StudyRunner study = new("final regret");

    public ComparisonRunner(Command command, Terminal terminal, params Option[] own)
    {
        (this.terminal, arguments) = (terminal, new ComparisonArguments(command, terminal, own));
        foreach (var option in study.Options)
            command.Add(option);
    }

    /// <summary>Computes one comparison's curves. It gives null on a rank that has handed its part to rank 0.</summary>
    public delegate PolicyCurve[]? Compare(Comparison question, bool isTuning, RunControl run);

    public int Run(
        ParseResult parsed, Compare compare, Func<ParseResult, int, SimulationOptions>? sampling = null,
        MpiJob? job = null)
    {
        var points = study.Read(parsed, Read);
        if (points.Requests is [_, _, ..] all
            && all.Sum(point => (double)point.Request.Horizon * point.Request.Policies.Length) > MostCurvePoints)
        {
            throw new BanditInputException(
                $"--vary: the points' curves would have more than {MostCurvePoints:N0} rounds in all. Take fewer.");
        }

        // Only rank 0 writes, and the other machines may not even have the folder.
        var writer = job is { Rank: > 0 } ? null
            : new ReportWriter(study.Output(parsed), terminal).For(points.Requests[0].Request.Arms);
        var screen = job is { Rank: > 0 } ? terminal with { ShowsProgress = false } : terminal;
        Comparison[] results;
        using (var progress = new ProgressLine(screen, sampling is null ? "Computing" : "Simulating"))
            results = study.Run(parsed, points, Read, Loss, Answer, progress);
        if (job is not null)
            MpiJob.Leave();
        writer?.Write(points.Study.Varied is null
            ? results[0].ToReport()
            : new VariedComparison(points.Study, results).ToReport());
        return ExitCode.Done;

        Comparison Read(ParseResult line)
        {
            var request = arguments.Read(line);
            return new(request, [], sampling?.Invoke(line, request.Horizon));
        }

        double Loss(Comparison question, RunControl run)
        {
            double regret = compare(question, isTuning: true, run)?[0].Total ?? double.NaN;
            return job?.Broadcast(regret) ?? regret;
        }

        Comparison Answer(Comparison question, Tuning? tuned, RunControl run) =>
            question with { Curves = compare(question, isTuning: false, run) ?? [], Tuned = tuned };
    }
}
