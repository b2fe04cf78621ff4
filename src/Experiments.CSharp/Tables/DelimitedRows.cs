using nietras.SeparatedValues;
using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

/// <summary>The rows of CSV or TSV text.</summary>
internal sealed class DelimitedRows(TextReader text, char separator) : IRows, IDisposable
{
    public const int LongestRow = 1_000_000;

    private SepReader? reader;
    private long nextLine = 1;
    private bool hasQuotes;

    public long Line { get; private set; }

    public int Width { get; private set; }

    public char? Separator => separator;

    public ReadOnlySpan<char> this[int column] =>
        column >= Width ? [] : hasQuotes ? Unquote(Raw(column)) : Raw(column);

    public double? StoredNumber(int column) => null;

    public bool MoveNext()
    {
        Line = nextLine;
        try
        {
            reader ??= new Sep(separator)
                .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
                .From(new StrayQuoteFilter(text, separator));
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            // Sep gives up on a row that outgrows its largest buffer.
            throw TooLong();
        }

        var row = reader.Current;
        // Sep counts lines in an int, whose differences stay right when it wraps around.
        int lines = unchecked(row.LineNumberToExcl - (int)Line);
        (Width, nextLine) = (row.ColCount, Line + lines);
        var span = row.Span;
        if (span.Length > LongestRow)
            throw TooLong();
        hasQuotes = span.ContainsAny('"', StrayQuoteFilter.StandIn);
        if (hasQuotes && (lines > 1 || Raw(Width - 1) is ['"', ..]))
            RefuseOpenQuote();
        return true;
    }

    public void Dispose() => reader?.Dispose();

    private static bool IsQuoted(ReadOnlySpan<char> cell) => cell is ['"', .., '"'];

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        bool quoted = IsQuoted(cell);
        var content = quoted ? CellText.Trim(cell[1..^1]) : cell;
        if (!content.ContainsAny('"', StrayQuoteFilter.StandIn))
            return content;
        string written = content.ToString();
        string unescaped = quoted ? written.Replace("\"\"", "\"", StringComparison.Ordinal) : written;
        return unescaped.Replace(StrayQuoteFilter.StandIn, '"');
    }

    private ReadOnlySpan<char> Raw(int column) => CellText.Trim(reader!.Current[column].Span);

    /// <summary>A quote that is not closed where its cell ends has swallowed the rows below it.</summary>
    private void RefuseOpenQuote()
    {
        for (int column = 0; column < Width; column++)
        {
            var cell = Raw(column);
            if (cell is ['"', ..] && !IsQuoted(cell) && (cell.ContainsAny('\r', '\n') || cell.Count('"') % 2 == 1))
            {
                throw Message.AtLine(
                    Line, $"the quote that opens {Message.Quote(cell)} is not closed. Close it, or remove it.");
            }
        }
    }

    private BanditInputException TooLong() => Message.AtLine(
        Line,
        $"the row is over the limit of {LongestRow:N0} characters for a line. Look for a quote that is never closed, "
        + "or export fewer columns.");
}
