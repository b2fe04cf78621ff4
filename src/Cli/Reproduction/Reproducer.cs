using System.Text.Json.Nodes;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Reproduction.Page;

namespace R2Bandit.Cli.Reproduction;

/// <summary>Checks the folder, computes, and only then writes, so a stopped run leaves an earlier one intact.</summary>
internal sealed class Reproducer(RunSizes sizes, int? threads, Terminal terminal)
{
    public const string ReportName = "report.html";

    private const string ClaimsName = "claims.json";

    public static JsonArray Claims(IEnumerable<Section> sections) =>
        Json.List(sections.SelectMany(section => section.Claims), claim => claim.ToJson());

    /// <summary>Writes the chosen figures; with none chosen, every figure, the claims and the report.</summary>
    public IReadOnlyList<Section> Run(string folder, IReadOnlyList<Entry> chosen)
    {
        bool whole = chosen.Count == 0;
        var entries = whole ? Contents.Whole(sizes) : chosen;
        string[] summaries = whole ? [ClaimsName, ReportName] : [];
        var files = SafeFile.CheckFolder(
            folder, [.. entries.Select(entry => entry.Drawing), .. entries.Select(entry => entry.Data), .. summaries]);

        Section[] sections = [.. entries.Select((entry, at) => Compute(entry, $"{at + 1} of {entries.Count}"))];
        terminal.Cancellation.ThrowIfCancellationRequested();

        // Writing is brief and is not interrupted, so that the folder never mixes two runs.
        foreach (var (entry, figure) in entries.Zip(sections.Select(section => section.Figure)))
        {
            string caption = $"{figure.Title}. {figure.Caption}";
            files[entry.Drawing].Write(SvgFigure.Render(caption, figure.Left, figure.Right));
            new CsvTable(Figure.Columns, figure.Rows()).Write(files[entry.Data]);
        }

        if (whole)
        {
            files[ClaimsName].Write(output => Json.Write(output, json => Claims(sections).WriteTo(json)));
            files[ReportName].Write(ReportPage.Render(entries.Zip(sections).ToDictionary()));
        }

        return sections;
    }

    private Section Compute(Entry entry, string position)
    {
        terminal.Cancellation.ThrowIfCancellationRequested();
        using var progress = new ProgressLine(terminal, $"Figure {entry.Name} ({position})");
        return entry.Compute(new PaperRunner(sizes, progress.Control(threads)));
    }
}
