using System.IO.Compression;
using ExcelDataReader;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

/// <summary>Reads the one worksheet of an Excel workbook that holds the wanted table.</summary>
internal static class Workbook
{
    private const int MostMebibytes = 50;
    private const int MostUnpackedMebibytes = 500;

    /// <summary>Whether the bytes open a zip archive (xlsx) or a compound file (xls).</summary>
    public static bool Starts(byte[] head) => head is [0x50, 0x4b, 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..];

    public static void Read(Stream input, TableOptions options, HeaderJudge judge, Action<Table> read)
    {
        using var bytes = Load(input);
        using var reader = WorksheetRows.Guarded(() => Open(bytes));
        var sheets = Survey(reader, judge);
        var chosen = options.Sheet is { } name ? Named(sheets, name) : OnlyTable(sheets);
        reader.Reset();
        for (int skipped = 0; skipped < sheets.IndexOf(chosen); skipped++)
            reader.NextResult();

        using var archive = bytes.GetBuffer()[0] == 'P'
            ? new ZipArchive(new MemoryStream(bytes.GetBuffer(), 0, (int)bytes.Length, writable: false))
            : null;
        var xml = archive is null
            ? null
            : WorksheetRows.Guarded(() => new SheetXml(archive, chosen.Name, options.Cancellation));
        var rows = new WorksheetRows(reader, xml, firstLineOfData: chosen.Header.Index + 2);
        read(new Table(chosen.Header, rows) { Finish = (_, notes) => Note(notes) });

        void Note(ICollection<ReadingNote> notes)
        {
            if (sheets.Count > 1 && options.Sheet is null)
                notes.Add(new(NoteKind.ChosenSheet, chosen.Name));
            if (options.Encoding is not null)
                notes.Add(new(NoteKind.IdleOption) { Flags = "--encoding" });
            rows.HiddenLines.Note(NoteKind.HiddenRows, notes);
        }
    }

    private static MemoryStream Load(Stream input)
    {
        var bytes = new MemoryStream();
        byte[] block = new byte[1 << 16];
        while (input.Read(block) is var length and > 0)
        {
            if (bytes.Length + length > MostMebibytes << 20)
                throw TooLarge($"{MostMebibytes} MiB");
            bytes.Write(block, 0, length);
        }

        return bytes;
    }

    private static IExcelDataReader Open(MemoryStream bytes)
    {
        if (bytes.GetBuffer()[0] == 'P')
        {
            using var archive = new ZipArchive(bytes, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > MostUnpackedMebibytes << 20)
                throw TooLarge($"{MostUnpackedMebibytes} MiB when unpacked");
        }

        bytes.Position = 0;
        // In one pass, a stray cell far to the right does not make every row above it that wide.
        return ExcelReaderFactory.CreateReader(bytes, new ExcelReaderConfiguration { SinglePassMode = true });
    }

    private static List<Sheet> Survey(IExcelDataReader reader, HeaderJudge judge)
    {
        List<Sheet> sheets = [];
        for (bool more = reader.ResultsCount > 0; more; more = WorksheetRows.Guarded(reader.NextResult))
        {
            var header = Header.Find(new WorksheetRows(reader, xml: null, long.MaxValue), judge);
            sheets.Add(new Sheet(reader.Name, reader.VisibleState == "visible", header));
        }

        return sheets.Count > 0 ? sheets : throw new BanditInputException("The workbook has no worksheet.");
    }

    private static Sheet Named(List<Sheet> sheets, string name) =>
        sheets.Find(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new BanditInputException($"There is no sheet '{name}'. The sheets are {Names(sheets)}.");

    private static Sheet OnlyTable(List<Sheet> sheets)
    {
        var tables = sheets.FindAll(sheet => sheet.IsVisible && sheet.Header.IsSure);
        return tables.Count <= 1
            ? tables.FirstOrDefault() ?? sheets.MaxBy(sheet => (sheet.IsVisible, sheet.Header.Merit))!
            : throw new BanditInputException(
                $"More than one sheet holds such a table: {Names(tables)}. Choose one with --sheet.");
    }

    private static string Names(List<Sheet> sheets) => Message.QuoteAll(sheets.Select(sheet => sheet.Name));

    private static BanditInputException TooLarge(string limit) =>
        new($"The workbook is over the limit of {limit}. Save the sheet as CSV, which may be of any size.");

    private sealed record Sheet(string Name, bool IsVisible, Header Header);
}
