using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Comparisons;

namespace R2Bandit.Cli.Commands;

internal static class RegretCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("regret", "Exact regret curves for Bernoulli arms or scenarios, with no sampling.");
        var arguments = new ComparisonArguments(command, terminal);
        command.SetAction(parsed =>
        {
            var request = arguments.Read(parsed);
            var writer = new ReportWriter(request.Output, terminal).For(request.Arms);
            writer.Write(new Comparison(request, PolicyCurve.From(Compute(request, terminal))).ToReport());
            return ExitCode.Done;
        });
        return command.WithExamples(
            "regret 2xbeta:1,1 --horizon 20",
            "regret 2xbeta:1,1 --horizon 60 --policy ids --policy ts+1 --policy optimal --plot regret.svg",
            "regret old=beta:1,1 new=beta:1,1 --horizon 100 --truth 0.3,0.5",
            "regret 3xbeta:1,1 --horizon 12 --truncation 16 --policy r2 --policy ids --csv curves.csv");
    }

    private static RegretResult Compute(ComparisonRequest request, Terminal terminal)
    {
        var options = new RegretOptions(request.Horizon)
        {
            Truncation = request.Truncation,
            Power = request.Power,
            Truth = request.Truth,
        };
        using var progress = new ProgressLine(terminal, "Computing");
        return ExactRegret.Compute(request.Arms.Beliefs, request.Policies, options, progress.Control(request.Threads));
    }
}
