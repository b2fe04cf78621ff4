using System.Buffers;
using System.IO.Pipelines;

namespace R2Bandit.Cli.Input;

/// <summary>A user's file or standard input, opened for one pass, with its first bytes at hand.</summary>
internal sealed class InputFile : IDisposable
{
    private const string StandardInput = "-";
    private const int HeadBytes = 1 << 20;

    private readonly Stream source;

    private InputFile(string name, Stream source, CancellationToken cancellation)
    {
        (Name, this.source) = (name, source);
        IsStream = name == StandardInput || !source.CanSeek || Path.GetDirectoryName(name) is "/dev" or "/dev/fd";
        (Head, Content) = Peek(source, cancellation);
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>Whether this is standard input or a pipe, whose name does not tell which file feeds it.</summary>
    public bool IsStream { get; }

    /// <summary>The first megabyte or so; all of a smaller file.</summary>
    public byte[] Head { get; }

    /// <summary>Every byte, the head included.</summary>
    public Stream Content { get; }

    public static InputFile Open(string path, Terminal terminal)
    {
        if (path == StandardInput)
            return new InputFile(path, terminal.OpenInput(), terminal.Cancellation);
        if (Directory.Exists(path))
            throw new BanditInputException($"'{path}' is a folder. Give a CSV, TSV, xlsx or JSON Lines file.");
        if (!File.Exists(path))
            throw new BanditInputException($"There is no file '{path}'. Give an export, or - for standard input.");
        // A spreadsheet program may still have the file open.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return new InputFile(path, file, terminal.Cancellation);
    }

    /// <summary>The first bytes, and a stream that still starts with them: standard input cannot be rewound.</summary>
    public static (byte[] Head, Stream Whole) Peek(Stream input, CancellationToken cancellation)
    {
        var pipe = PipeReader.Create(input, new StreamPipeReaderOptions(bufferSize: HeadBytes / 4));
        var reading = pipe.ReadAtLeastAsync(HeadBytes, cancellation).AsTask();
        var buffer = reading.WaitAsync(cancellation).GetAwaiter().GetResult().Buffer;
        byte[] head = buffer.ToArray();
        pipe.AdvanceTo(buffer.Start);
        return (head, pipe.AsStream());
    }

    public void Dispose() => source.Dispose();
}
