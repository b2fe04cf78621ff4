using System.Buffers;
using System.IO.Pipelines;
using R2Bandit.Experiments;

namespace R2Bandit.Cli.Input;

/// <summary>A user's file or standard input, as it is recognised so that no output replaces it.</summary>
internal sealed class InputFile
{
    private const string StandardInput = "-";
    private const int HeadBytes = 1 << 20;

    private InputFile(string name, bool isStream, byte[] head) => (Name, IsStream, Head) = (name, isStream, head);

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>Whether this is standard input or a pipe, whose name does not tell which file feeds it.</summary>
    public bool IsStream { get; }

    /// <summary>A stream's first megabyte or so; nothing of a file.</summary>
    public byte[] Head { get; }

    /// <summary>The file at a path, or standard input for -. The check sees it once it is opened.</summary>
    public static ExportFile Export(string path, Terminal terminal, Action<InputFile> check) => new(path, () =>
    {
        var source = path == StandardInput ? terminal.OpenInput() : Open(path);
        bool isStream = path == StandardInput || !source.CanSeek || Path.GetDirectoryName(path) is "/dev" or "/dev/fd";
        try
        {
            var (head, whole) = isStream ? Peek(source, terminal.Cancellation) : ([], source);
            check(new InputFile(path, isStream, head));
            return whole;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    });

    /// <summary>A spreadsheet program may still have the file open.</summary>
    private static FileStream Open(string path) =>
        Directory.Exists(path)
            ? throw new BanditInputException($"'{path}' is a folder. Give a CSV, TSV, xlsx or JSON Lines file.")
        : !File.Exists(path)
            ? throw new BanditInputException($"There is no file '{path}'. Give its path, or - for standard input.")
        : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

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
