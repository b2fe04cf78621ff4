using R2Bandit.Cli.Text;
using Spectre.Console;

namespace R2Bandit.Cli.Output;

/// <summary>A table of plain text. Cells are never markup, and never wrap.</summary>
internal sealed class TextTable
{
    private readonly List<(string Heading, bool AlignLeft)> columns = [];
    private readonly List<string[]> rows = [];

    public int ColumnCount => columns.Count;

    public IReadOnlyList<(string Heading, bool AlignLeft)> Columns => columns;

    public IReadOnlyList<string[]> Rows => rows;

    public TextTable TextColumn(string heading) => Column(heading, alignLeft: true);

    public TextTable NumberColumn(string heading) => Column(heading, alignLeft: false);

    public void AddRow(params IEnumerable<string> cells) => rows.Add([.. cells.Select(PlainText.Line)]);

    public void Write(TextWriter output)
    {
        string[] headings = [.. columns.Select(column => column.Heading)];
        int[] widths = [.. headings.Select((heading, at) => rows.Select(row => row[at]).Append(heading).Max(Width))];
        string[] rules = Array.ConvertAll(widths, width => new string('-', width));
        foreach (string[] row in (string[][])[headings, rules, .. rows])
            output.WriteLine(string.Join("  ", row.Select((cell, at) => Pad(cell, at, widths[at]))).TrimEnd());
    }

    /// <summary>East Asian letters take two places in a terminal, and combining accents none.</summary>
    private static int Width(string cell) => System.Text.Ascii.IsValid(cell) ? cell.Length : cell.GetCellWidth();

    private string Pad(string cell, int column, int width)
    {
        string padding = new(' ', width - Width(cell));
        return columns[column].AlignLeft ? cell + padding : padding + cell;
    }

    private TextTable Column(string heading, bool alignLeft)
    {
        columns.Add((PlainText.Line(heading), alignLeft));
        return this;
    }
}
