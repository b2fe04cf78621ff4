using System.Buffers;
using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>Reads an experiment's export in one pass. The content tells the format; the name does not.</summary>
internal static class ExperimentFile
{
    private const int HeadBytes = 1 << 20;

    static ExperimentFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Stream Open(string path)
    {
        if (Directory.Exists(path))
            throw new BanditInputException($"'{path}' is a folder. Give a CSV, TSV or xlsx file.");
        if (!File.Exists(path))
            throw new BanditInputException($"There is no file '{path}'. Give an export, or - for standard input.");
        // A spreadsheet program may still have the file open.
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    public static Experiment Read(Stream input, ReadingOptions options)
    {
        try
        {
            var (head, whole) = Peek(input, options.Cancellation);
            if (head is [0x1f, 0x8b, ..])
                (head, whole) = Peek(new GZipStream(whole, CompressionMode.Decompress), options.Cancellation);
            return Workbook.Starts(head) ? Workbook.Read(whole, options) : TextFile.Read(head, whole, options);
        }
        catch (InvalidDataException)
        {
            throw new BanditInputException("The file is compressed, and damaged or cut short. Export it again.");
        }
    }

    /// <summary>The first bytes, and a stream that still starts with them: standard input cannot be rewound.</summary>
    private static (byte[] Head, Stream Whole) Peek(Stream input, CancellationToken cancellation)
    {
        var pipe = PipeReader.Create(input, new StreamPipeReaderOptions(bufferSize: HeadBytes / 4));
        var reading = pipe.ReadAtLeastAsync(HeadBytes, cancellation).AsTask();
        var buffer = reading.WaitAsync(cancellation).GetAwaiter().GetResult().Buffer;
        byte[] head = buffer.ToArray();
        pipe.AdvanceTo(buffer.Start);
        return (head, pipe.AsStream());
    }
}
