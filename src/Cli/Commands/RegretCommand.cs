using System.CommandLine;
using R2Bandit.Cli.Output.Comparisons;

namespace R2Bandit.Cli.Commands;

internal static class RegretCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("regret", "Exact regret curves for Bernoulli arms or scenarios, with no sampling.");
        var runner = new ComparisonRunner(command, terminal);
        command.SetAction(parsed => runner.Run(parsed, Compute));
        return command.WithExamples(
            "regret 2xbeta:1,1 --horizon 20",
            "regret 2xbeta:1,1 --horizon 60 --policy ids --policy ts+1 --policy optimal --plot regret.svg",
            "regret old=beta:1,1 new=beta:1,1 --horizon 100 --truth 0.3,0.5",
            "regret 2xbeta:1,1 --horizon 50 --policy 'Mine=index:mean+c*sd' --policy ids --tune c=0..4 --latex",
            "regret 3xbeta:1,1 --horizon 12 --truncation 16 --policy r2 --policy ids --csv curves.csv");
    }

    private static PolicyCurve[] Compute(Comparison question, bool isTuning, RunControl run)
    {
        var request = question.Request;
        var options = new RegretOptions(request.Horizon)
        {
            Truncation = request.Truncation,
            Power = request.Power,
            Truth = request.Truth,
            Declare = request.Declare,
        };
        return PolicyCurve.From(ExactRegret.Compute(
            request.Arms.Beliefs, request.Policies, isTuning ? options with { Declare = null } : options, run));
    }
}
