using System.Buffers;
using System.Globalization;
using System.Text;

namespace R2Bandit.Cli.Output;

/// <summary>Tidy CSV: one header, one observation a row, numbers that read back to the same bits.</summary>
/// <param name="Header">The columns' names.</param>
/// <param name="Rows">They are streamed, and enumerated twice: they may be lazy, but not one-shot.</param>
internal sealed record CsvTable(IReadOnlyList<string> Header, IEnumerable<CsvCell[]> Rows)
{
    public void Write(SafeFile file, CancellationToken cancellation = default)
    {
        IEnumerable<CsvCell[]> lines = Rows.Prepend([.. Header.Select(name => (CsvCell)name)]).Select(row =>
        {
            cancellation.ThrowIfCancellationRequested();
            return row;
        });

        // Excel misreads UTF-8 that has no byte-order mark, and some scripts trip on one: it goes in only when needed.
        string mark = lines.All(row => row.All(cell => cell.IsAscii)) ? "" : "\uFEFF";
        file.Write(
            writer =>
            {
                writer.Write(mark);
                foreach (CsvCell[] row in lines)
                {
                    writer.WriteLine(string.Join(',', row));
                }
            },
            cancellation);
    }
}

/// <summary>A text or a number. Null, NaN and infinity are an empty cell.</summary>
internal readonly struct CsvCell
{
    private static readonly SearchValues<char> FormulaStarts = SearchValues.Create("=+-@＝＋－＠");
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\"\t\r\n");

    private readonly string? text;
    private readonly double? number;

    private CsvCell(string? text, double? number) => (this.text, this.number) = (text, number);

    public bool IsAscii => Ascii.IsValid(text);

    public static implicit operator CsvCell(string? text) => new(text, null);

    public static implicit operator CsvCell(double? number) => new(null, number);

    public override string ToString() => (text, number) switch
    {
        (not null, _) => Quoted(Defused(text)),
        (_, double value) when double.IsFinite(value) => value.ToString("R", CultureInfo.InvariantCulture),
        _ => "",
    };

    // A spreadsheet runs a cell that starts like a formula, even a quoted one; a leading apostrophe keeps it text.
    private static string Defused(string text) =>
        text.AsSpan().TrimStart() is [char first, ..] && FormulaStarts.Contains(first) ? "'" + text : text;

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(Separators) || text.AsSpan().Trim().Length != text.Length
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
