using System.CommandLine;

namespace R2Bandit.Cli.Input;

/// <summary>Where and how a result is to be written. A file that was not asked for is null.</summary>
internal sealed record OutputRequest(bool Json, string? Result, string? Csv, string? Plot)
{
    public bool Latex { get; init; }
}

/// <summary>--json and --result, which every command has, and the other formats for those that offer them.</summary>
internal sealed class OutputFlags(bool csv = true, bool plot = true, bool latex = false)
{
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON." };

    private readonly Option<string> resultFile = new("--result")
    {
        Description = "Write the table or the JSON to this file, whole or not at all, in place of printing it.",
        HelpName = "FILE",
    };

    private readonly Option<string>? csvFile =
        csv ? new("--csv") { Description = "Also write the result as tidy CSV rows.", HelpName = "FILE" } : null;

    private readonly Option<string>? plotFile =
        plot ? new("--plot") { Description = "Also draw the result.", HelpName = "FILE.svg" } : null;

    private readonly Option<bool>? latexTable =
        latex ? new("--latex") { Description = "Print the main table as LaTeX." } : null;

    public IEnumerable<Option> All =>
        new Option?[] { json, latexTable, resultFile, csvFile, plotFile }.OfType<Option>();

    public void AddTo(Command command)
    {
        foreach (var option in All)
            command.Add(option);
    }

    public OutputRequest Read(ParseResult parsed)
    {
        string? Path(Option<string>? option) => option is null ? null : parsed.GetValue(option);
        bool asLatex = latexTable is not null && parsed.GetValue(latexTable);
        return asLatex && parsed.GetValue(json)
            ? throw new BanditInputException("--latex and --json both take the place of the table. Give one of them.")
            : new(parsed.GetValue(json), Path(resultFile), Path(csvFile), Path(plotFile)) { Latex = asLatex };
    }
}
