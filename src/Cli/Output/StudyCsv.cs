namespace R2Bandit.Cli.Output;

/// <summary>The columns that labels and studies add to the end of a command's CSV.</summary>
internal static class StudyCsv
{
    /// <summary>Each policy's rows, with a label where any policy has one, and any tuned value.</summary>
    public static CsvTable OfPolicies(
        string[] header, (Policy Policy, IEnumerable<CsvCell[]> Rows)[] policies, Tuning? tuned)
    {
        var table = Array.TrueForAll(policies, one => one.Policy.Label is null)
            ? new CsvTable(header, policies.SelectMany(one => one.Rows))
            : Join("label", policies.Select(one => (new CsvTable(header, one.Rows), (CsvCell)one.Policy.Label)));
        return tuned is null ? table : Join("tuned", [(table, tuned.Value)]);
    }

    public static CsvTable OfPoints(IEnumerable<CsvTable> points, double[] values) =>
        Join("at", points.Zip(values, (point, value) => (point, (CsvCell)value)));

    private static CsvTable Join(string column, IEnumerable<(CsvTable Table, CsvCell Cell)> parts) => new(
        [.. parts.First().Table.Header, column],
        parts.SelectMany(part => part.Table.Rows.Select(row => (CsvCell[])[.. row, part.Cell])));
}
