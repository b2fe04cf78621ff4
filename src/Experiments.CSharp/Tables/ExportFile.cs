using System.Text;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments;

/// <summary>
/// A file that holds a table: separated text or JSON Lines, perhaps gzipped, or an Excel workbook. The content tells
/// the format; the name does not.
/// </summary>
/// <param name="name">What messages call it.</param>
/// <param name="open">Opens it. The stream is read once from start to end, and then disposed of.</param>
public sealed class ExportFile(string name, Func<Stream> open)
{
    static ExportFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The file at a path. A spreadsheet program may still have it open.</summary>
    public ExportFile(string path)
        : this(path, () => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete))
    {
    }

    /// <summary>What messages call it.</summary>
    public string Name => name;

    /// <summary>Finds the file's table, and keeps it open while <paramref name="read"/> runs.</summary>
    internal void Read(TableOptions options, HeaderJudge judge, Action<Table> read)
    {
        using var source = open();
        var (head, whole) = ByteSource.Peek(source, options.Cancellation);
        if (head is [0x1f, 0x8b, ..])
            (head, whole) = ByteSource.Peek(new GzipSource(whole), options.Cancellation);
        if (Workbook.Starts(head))
            Workbook.Read(whole, options, judge, read);
        else
            TextFile.Read(head, whole, options, judge, read);
    }
}
