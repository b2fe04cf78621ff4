using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>Reads separated text, with the separator under which its top looks most like an experiment.</summary>
internal static class TextFile
{
    private static readonly char[] Separators = [',', ';', '\t', '|'];

    public static Experiment Read(byte[] head, Stream whole, ReadingOptions options)
    {
        if (options.Sheet is not null)
            throw new BanditInputException($"--sheet '{options.Sheet}' is for a workbook, but this file is text.");
        var decoding = new TextDecoding(head, options.Encoding);
        string top = decoding.Open(new MemoryStream(head)).ReadToEnd();
        RefuseOtherFormats(top);
        var (separator, header) = Separators
            .Select(separator => (separator, Header: FindHeader(top, separator, options)))
            .MaxBy(candidate => candidate.Header.Merit);

        using var rows = new DelimitedRows(decoding.Open(whole), separator);
        var experiment = TableReader.Read(rows, header, options);
        return decoding.Caution(experiment.Arms.Select(arm => arm.Name)) is { } caution
            ? experiment with { Notes = [caution, .. experiment.Notes] }
            : experiment;
    }

    private static Header FindHeader(string top, char separator, ReadingOptions options)
    {
        using var rows = new DelimitedRows(new StringReader(top), separator);
        return Header.Find(rows, options);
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
            throw new BanditInputException($"The file looks like {format}. Export the data as CSV, TSV or xlsx.");
    }
}
