using System.CommandLine;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Explanations;
using R2Bandit.Cli.Reproduction.Formulas;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Commands;

/// <summary>Lists the formulas and theorems, or shows one with an example computed on the spot.</summary>
internal sealed class ExplainCommand
{
    private readonly Command command = new(
        "explain", "Show a formula or theorem: its statement, the idea, and an example at any arms that you give.");

    private readonly Argument<string?> name = new("NAME")
    {
        Description = "The formula or theorem, by a name or by its number in the paper. Leave it out to list them.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<bool> latex = new("--latex") { Description = "Print only the statement, as LaTeX." };
    private readonly OutputFlags output = new();
    private readonly ArmArguments arms;

    private ExplainCommand(Terminal terminal)
    {
        command.Add(name);
        arms = new ArmArguments(command);
        command.Add(latex);
        output.AddTo(command);
        command.SetAction(parsed => Run(parsed, terminal));
    }

    public static Command Create(Terminal terminal) => new ExplainCommand(terminal).command.WithExamples(
        "explain",
        "explain theorem-1",
        "explain theorem-1 12/100 18/100",
        "explain eq7 --latex",
        "explain phase-transition --plot phase.svg --json");

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var request = output.Read(parsed);
        var report = parsed.GetValue(name) is { } chosen ? Explain(chosen, parsed, request) : List(parsed, request);
        new ReportWriter(request, terminal).Write(report);
        return ExitCode.Done;
    }

    private Report List(ParseResult parsed, OutputRequest request) =>
        parsed.GetValue(latex) || request.Plot is not null || arms.AreGiven(parsed)
            ? throw new BanditInputException("Name a formula or theorem first, as in 'explain theorem-1 --latex'.")
            : ExplanationReport.OfList(Catalogue.contents);

    private Report Explain(string chosen, ParseResult parsed, OutputRequest request)
    {
        var entry = Catalogue.explain(chosen);
        bool asLatex = parsed.GetValue(latex), hasArms = arms.AreGiven(parsed);
        if (asLatex && request.Json)
            throw new BanditInputException("Choose --latex or --json. The JSON has each formula's LaTeX too.");
        if (hasArms && (asLatex || request.Plot is not null))
            throw new BanditInputException("--latex and --plot take no arms. To draw your own, use 'solve --vary'.");
        if (!FormulaFigures.ByName.TryGetValue(entry.Name, out var figure) && request.Plot is not null)
        {
            throw new BanditInputException(
                $"{entry.Name} has no figure. These have one: {string.Join(", ", FormulaFigures.ByName.Keys)}.");
        }

        entry = hasArms ? entry.At(arms.Read(parsed).Beliefs) : entry;
        return ExplanationReport.Of(entry, asLatex) with { Plot = figure is null ? null : figure.WithCaption };
    }
}
