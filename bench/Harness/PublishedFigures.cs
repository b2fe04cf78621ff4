using System.Globalization;

namespace R2Bandit.Benchmarks;

/// <summary>The tables of docs/performance.md. A row starts with its label and ends with its ratio.</summary>
internal sealed class PublishedFigures(string path)
{
    private readonly string[][] rows =
    [
        .. File.ReadLines(path).Where(line => line.StartsWith('|'))
            .Select(line => line.Trim('|').Split('|', StringSplitOptions.TrimEntries)),
    ];

    /// <summary>NaN if the page has no such row.</summary>
    public double Ratio(string label) => Number(Row(label)?[^1]);

    public double Mebibytes(string label) =>
        Number(Row(label)?.FirstOrDefault(cell => cell.EndsWith(" MiB", StringComparison.Ordinal)));

    private string[]? Row(string label) => Array.Find(rows, row => row[0] == label);

    private static double Number(string? cell) =>
        double.TryParse(cell?.Split(' ')[0], CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
}
