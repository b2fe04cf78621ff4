namespace R2Bandit.Experiments.Tables;

/// <summary>
/// Hides each quote that does not open a cell, as in <c>27" screen</c>. Spreadsheets read such a quote as text, while
/// Sep would join every line up to the next one into a single row.
/// </summary>
internal sealed class StrayQuoteFilter(TextReader text, char separator) : TextReader
{
    /// <summary>A code point that Unicode sets aside for a program's own use.</summary>
    public const char StandIn = '\ufdd0';

    private bool insideQuotes;
    private char lastVisible = '\n';

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int length = text.Read(buffer);
        var rest = buffer[..length];
        while (rest.IndexOf('"') is var quote and >= 0)
        {
            Pass(rest[..quote]);
            // A quote right after a closing one is the second half of an escaped "".
            if (insideQuotes || lastVisible is '\n' or '\r' or '"' || lastVisible == separator)
                insideQuotes = !insideQuotes;
            else
                rest[quote] = StandIn;
            lastVisible = rest[quote];
            rest = rest[(quote + 1)..];
        }

        Pass(rest);
        return length;
    }

    private void Pass(ReadOnlySpan<char> passed)
    {
        if (passed.TrimEnd(' ') is [.., var last])
            lastVisible = last;
    }
}
