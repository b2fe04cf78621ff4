using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments.Tables;

/// <summary>Reads JSON Lines, or text by the separator under which its top has the likeliest header.</summary>
internal static class TextFile
{
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    public static void Read(byte[] head, Stream whole, TableOptions options, HeaderJudge judge, Action<Table> read)
    {
        if (options.Sheet is not null)
            throw new BanditInputException($"--sheet '{options.Sheet}' is for a workbook, but this file is text.");
        var decoding = new TextDecoding(head, options.Encoding);
        string top = decoding.Open(new MemoryStream(head)).ReadToEnd();
        if (JsonLinesRows.Starts(CellText.Trim(top)) && JsonLinesRows.Paths(top) is [_, ..] paths)
        {
            IRows Lines(TextReader text) => new JsonLinesRows(text, paths);
            read(Open(Lines, Header.Find(Lines(new StringReader(top)), judge)));
            return;
        }

        RefuseOtherFormats(top);
        var (separator, header) = Separators
            .Select(separator => (separator, Header: FindHeader(top, separator, judge)))
            .MaxBy(candidate => candidate.Header.Merit);
        var table = Open(text => new DelimitedRows(text, separator), header);
        using (table.Rows as IDisposable)
            read(table);

        Table Open(Func<TextReader, IRows> rows, Header found) => new(found, rows(decoding.Open(whole)))
        {
            Preview = () => rows(new StringReader(top)),
            Finish = decoding.Check,
        };
    }

    private static Header FindHeader(string top, char separator, HeaderJudge judge)
    {
        using var rows = new DelimitedRows(new StringReader(top), separator);
        return Header.Find(rows, judge);
    }

    private static void RefuseOtherFormats(string top)
    {
        var start = CellText.Trim(top);
        if (start.IsEmpty)
            throw new BanditInputException("The file is empty. It needs a header, such as arm,reward, and rows.");
        string? format = start switch
        {
            ['%', 'P', 'D', 'F', ..] => "a PDF",
            ['P', 'A', 'R', '1', ..] => "Parquet",
            ['{', '"' or '\r' or '\n', ..] or ['[', '{' or '\r' or '\n', ..] => "JSON",
            ['<', '?' or '!' or 'h' or 't', ..] => "HTML or XML",
            _ when start[..Math.Min(start.Length, 200)].ContainsAnyInRange('\u0001', '\u0008') => "binary data",
            _ => null,
        };
        if (format is not null)
            throw new BanditInputException($"The file looks like {format}. Export it as CSV, TSV, xlsx or JSON Lines.");
    }
}
