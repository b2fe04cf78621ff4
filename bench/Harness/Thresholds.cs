using System.Globalization;

namespace R2Bandit.Benchmarks;

/// <summary>bench/thresholds.tsv: for each row's label, its usual ratio and its memory in MiB.</summary>
internal sealed class Thresholds(string path)
{
    private readonly Dictionary<string, string[]> rows =
        File.ReadLines(path).Skip(1).Select(line => line.Split('\t')).ToDictionary(cells => cells[0]);

    /// <summary>NaN if the file has no such figure.</summary>
    public double Ratio(string label) => Number(label, 1);

    public double Mebibytes(string label) => Number(label, 2);

    private double Number(string label, int column) =>
        double.TryParse(
            rows.GetValueOrDefault(label)?.ElementAtOrDefault(column), CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;
}
