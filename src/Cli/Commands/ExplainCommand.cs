using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Explanations;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Commands;

/// <summary>Lists the formulas and theorems, or shows one with an example computed on the spot.</summary>
internal static class ExplainCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The formula or theorem to show. Leave it out to list them.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var output = new OutputFlags(plot: false);
        var command = new Command("explain", "Show a formula or theorem: statement, conditions and a worked example.")
        {
            name,
        };
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var writer = new ReportWriter(output.Read(parsed), terminal);
            writer.Write(parsed.GetValue(name) is { } chosen
                ? ExplanationReport.Of(Catalogue.explain(chosen))
                : ExplanationReport.OfList(Catalogue.contents));
            return ExitCode.Done;
        });
        return command.WithExamples("explain", "explain theorem-1", "explain proposition-5 --json");
    }
}
