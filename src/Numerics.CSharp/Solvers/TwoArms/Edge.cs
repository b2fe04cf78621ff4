using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace R2Bandit.TwoArms;

/// <summary>
/// The rows that a finished tile leaves for a neighbour, each cut to its window. They lie along one side of the
/// tile, so one arm's pulls are the same in all of them. Edges are all that is kept between tiles.
/// </summary>
internal sealed unsafe class Edge(LatticeProblem problem, Arena arena) : IRowSource
{
    private readonly int wins1Count = problem.First.Depth + 1;
    private readonly StoredRow[] rows = new StoredRow[problem.TileSide * (problem.First.Depth + 1)];
    private readonly List<nint> chunks = [];
    private int leastPulls;
    private double* free;
    private double* end;
    private double* fetched;
    private int latestLength;

    /// <summary>Gives the rows' memory back, and readies the edge for a tile.</summary>
    public Edge Reset(Tile tile)
    {
        chunks.ForEach(arena.Return);
        chunks.Clear();
        free = end = null;
        leastPulls = tile.Low1 + tile.Low2;
        return this;
    }

    [MethodImpl(Lanes.Hot)]
    public void Write(int pulls1, int wins1, int pulls2, Window window, double* row, nint layerStride)
    {
        int length = window.Length(pulls2);
        if (end - free < length * problem.Layers)
        {
            free = arena.RentChunk();
            end = free + arena.ChunkLength;
            chunks.Add((nint)free);
        }

        Find(pulls1 + pulls2, wins1) = new StoredRow { Values = free, LeastWins = window.LeastWins, Length = length };
        for (int layer = 0; layer < problem.Layers; layer++, free += length)
            new Span<double>(row + layer * layerStride + window.LeastWins, length).CopyTo(new Span<double>(free, length));
        latestLength = length * problem.Layers;
        fetched = free;
    }

    [MethodImpl(Lanes.Hot)]
    public void Read(int pulls1, int wins1, int pulls2, Window window, double* row, nint layerStride)
    {
        var stored = Find(pulls1 + pulls2, wins1);
        int start = window.LeastWins, stop = start + window.Length(pulls2);
        int from = Math.Clamp(stored.LeastWins, start, stop);
        int to = Math.Clamp(stored.LeastWins + stored.Length, from, stop);
        for (int layer = 0; layer < problem.Layers; layer++, row += layerStride)
        {
            double* values = stored.Values + layer * stored.Length - stored.LeastWins;
            new Span<double>(row + start, from - start).Clear();
            new Span<double>(values + from, to - from).CopyTo(new Span<double>(row + from, to - from));
            new Span<double>(row + to, stop - to).Clear();
        }

        latestLength = stored.Length * problem.Layers;
        fetched = stored.Values + latestLength;
    }

    /// <summary>Rows are read in the order that they are written, so the coming ones follow the latest.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Prefetch()
    {
        double* line = fetched;
        for (fetched += latestLength; Sse.IsSupported && line < fetched; line += Lanes.Most)
            Sse.Prefetch1(line);
    }

    private ref StoredRow Find(int totalPulls, int wins1) => ref rows[(totalPulls - leastPulls) * wins1Count + wins1];

    private struct StoredRow
    {
        public double* Values;
        public int LeastWins;
        public int Length;
    }

    /// <summary>An edge with the arms swapped, which for equal priors is the edge of a tile that is never swept.</summary>
    public sealed class Mirror(Edge edge, int layers) : IRowSource
    {
        public void Prefetch()
        {
        }

        [MethodImpl(Lanes.Hot)]
        public void Read(int pulls1, int wins1, int pulls2, Window window, double* row, nint layerStride)
        {
            int start = window.LeastWins, stop = start + window.Length(pulls2);
            ref var first = ref edge.Find(pulls1 + pulls2, 0);
            for (int layer = 0; layer < layers; layer++, row += layerStride)
            {
                for (int wins2 = start; wins2 < stop; wins2++)
                {
                    ref var stored = ref Unsafe.Add(ref first, wins2);
                    int at = wins1 - stored.LeastWins;
                    row[wins2] = (uint)at < (uint)stored.Length ? stored.Values[layer * stored.Length + at] : 0;
                }
            }
        }
    }
}
