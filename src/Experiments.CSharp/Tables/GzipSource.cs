using System.IO.Compression;

namespace R2Bandit.Experiments.Tables;

/// <summary>
/// Unpacks gzip, and refuses a file that does not end where its last member does. The runtime stops in silence at a
/// cut or at stray bytes. So a sentinel member is fed in after the file, and only a whole file lets it through.
/// </summary>
internal sealed class GzipSource : ByteSource
{
    private readonly Feed feed;
    private readonly GZipStream unpacker;
    private uint unpacked;
    private bool hasEnded;

    public GzipSource(Stream packed) => unpacker = new(feed = new Feed(packed), CompressionMode.Decompress);

    private static ReadOnlySpan<byte> Sentinel => "the end of the file"u8;

    public override int Read(Span<byte> buffer)
    {
        try
        {
            int length = hasEnded ? 0 : unpacker.Read(buffer);
            if (length > 0 && !feed.IsPastFile)
            {
                unpacked += (uint)length;
                return length;
            }

            hasEnded = hasEnded || (feed.IsPastFile ? IsSentinel(buffer[..length]) : feed.EndsInPadding(unpacked));
        }
        catch (InvalidDataException)
        {
            hasEnded = false;
        }

        return hasEnded ? 0 : throw new BanditInputException(
            "The gzip file is damaged or cut short, or has other bytes after its compressed data, as when plain rows "
            + "are appended to it. Export it again.");
    }

    protected override void Dispose(bool disposing)
    {
        unpacker.Dispose();
        base.Dispose(disposing);
    }

    private bool IsSentinel(ReadOnlySpan<byte> start)
    {
        var rest = new MemoryStream();
        rest.Write(start);
        unpacker.CopyTo(rest);
        return Sentinel.SequenceEqual(rest.ToArray());
    }

    /// <summary>The file's bytes, then the sentinel.</summary>
    private sealed class Feed(Stream file) : ByteSource
    {
        private const int LongestPadding = 1 << 16;

        private MemoryStream? sentinel;
        private byte[] latest = [];

        public bool IsPastFile => sentinel is not null;

        public override int Read(Span<byte> buffer)
        {
            if (sentinel is null && file.Read(buffer) is var length and > 0)
            {
                latest = [.. latest.AsSpan(Math.Max(0, latest.Length - sizeof(uint))), .. buffer[..length]];
                return length;
            }

            if (sentinel is null)
            {
                using (var packer = new GZipStream(sentinel = new(), CompressionLevel.Fastest, leaveOpen: true))
                    packer.Write(Sentinel);
                sentinel.Position = 0;
            }

            return sentinel.Read(buffer);
        }

        /// <summary>Whether only zeros and line ends follow the size with which a member closes.</summary>
        public bool EndsInPadding(uint size)
        {
            byte[] rest = new byte[LongestPadding];
            int length = file.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false);
            ReadOnlySpan<byte> end = [.. latest, .. rest.AsSpan(0, length)];
            int at = end.LastIndexOf([(byte)size, (byte)(size >> 8), (byte)(size >> 16), (byte)(size >> 24)]);
            return length < rest.Length && at >= 0 && !end[(at + sizeof(uint))..].ContainsAnyExcept("\0\r\n "u8);
        }
    }
}
