namespace R2Bandit.Experiments.Tables;

/// <summary>A stream that can only be read forward.</summary>
internal abstract class ByteSource : Stream
{
    public const int HeadBytes = 1 << 20;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => Length; set => SetLength(value); }

    /// <summary>The first bytes, and a stream that still starts with them: a pipe cannot be rewound.</summary>
    public static (byte[] Head, Stream Whole) Peek(Stream input, CancellationToken cancellation)
    {
        byte[] head = new byte[HeadBytes];
        Array.Resize(ref head, input.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false));
        return (head, new Joined(new MemoryStream(head), head.Length < HeadBytes ? Null : input, cancellation));
    }

    public abstract override int Read(Span<byte> buffer);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Flush() => throw new NotSupportedException();

    private sealed class Joined(Stream first, Stream second, CancellationToken cancellation) : ByteSource
    {
        public override int Read(Span<byte> buffer)
        {
            cancellation.ThrowIfCancellationRequested();
            return first.Read(buffer) is var length and > 0 ? length : second.Read(buffer);
        }
    }
}
