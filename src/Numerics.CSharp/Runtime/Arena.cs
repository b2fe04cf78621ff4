using System.Runtime.InteropServices;

namespace R2Bandit.Runtime;

/// <summary>
/// The memory of one sweep, aligned to cache lines and freed together. Fresh pages cost more than the arithmetic
/// done on them, so chunks are reused, and on Linux the pages are huge.
/// </summary>
internal sealed unsafe partial class Arena(int longestRow) : IDisposable
{
    private const int SmallPage = 4 << 10, HugePage = 2 << 20;
    private const int AdviseHugePages = 14;
    private const int BlockLength = 4 * HugePage / sizeof(double);

    private readonly Lock gate = new();
    private readonly List<nint> blocks = [];
    private readonly Stack<nint> spareChunks = new();
    private double* free;
    private long freeLength, takenLength;

    public int ChunkLength { get; } = Math.Max(1 << 16, 8 * longestRow);

    /// <summary>Zeroed memory that lasts until the arena is disposed.</summary>
    public double* Allocate(long length)
    {
        double* start;
        lock (gate)
            start = Take(length);
        NativeMemory.Clear(start, (nuint)length * sizeof(double));
        return start;
    }

    public double* RentChunk()
    {
        lock (gate)
            return spareChunks.TryPop(out nint chunk) ? (double*)chunk : Take(ChunkLength + Lanes.Most);
    }

    public void Return(nint chunk)
    {
        lock (gate)
            spareChunks.Push(chunk);
    }

    /// <summary>Makes a spare chunk and touches its pages, unless the arena already has so many bytes.</summary>
    public bool TryStock(double bytes)
    {
        double* start;
        lock (gate)
        {
            if (takenLength * sizeof(double) >= bytes)
                return false;
            start = Take(ChunkLength + Lanes.Most);
        }

        for (int at = 0; at < ChunkLength; at += SmallPage / sizeof(double))
            start[at] = 0;
        Return((nint)start);
        return true;
    }

    public void Dispose()
    {
        foreach (nint block in blocks)
            NativeMemory.AlignedFree((void*)block);
        blocks.Clear();
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);

    private double* Take(long length)
    {
        length = (length + Lanes.Most - 1) & -Lanes.Most;
        if (length > freeLength)
        {
            freeLength = Math.Max(length, BlockLength);
            nuint bytes = (nuint)freeLength * sizeof(double);
            free = (double*)NativeMemory.AlignedAlloc(bytes, HugePage);
            blocks.Add((nint)free);
            if (OperatingSystem.IsLinux())
                _ = Advise(free, bytes, AdviseHugePages);
        }

        takenLength += length;
        freeLength -= length;
        free += length;
        return free - length;
    }
}
