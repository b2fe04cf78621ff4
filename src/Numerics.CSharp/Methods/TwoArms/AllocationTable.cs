using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// The first arm's share at every belief that two Beta arms can reach in their first rounds. With equal priors it
/// keeps only the blocks where the first arm has no more pulls. A row is kept without the runs of 0 or 1 at its ends.
/// </summary>
internal sealed class AllocationTable : IBlockShares
{
    // Tuned: large enough that the collector never moves a chunk.
    private const int ChunkLength = 1 << 16;

    // Derived: a row's reference, place and ends.
    private const int RowBytes = 16;

    private readonly ArmAxis[] axes;
    private readonly bool isSymmetric;
    private readonly Row[][][] blocks;
    private readonly Lock gate = new();
    private double[] chunk = [];
    private int used;

    public AllocationTable(Belief prior1, Belief prior2, LatticeProblem problem)
    {
        int rounds = problem.TabulatedRounds;
        (axes, isSymmetric) = ([new(prior1, rounds), new(prior2, rounds)], problem.IsSymmetric);
        blocks = new Row[rounds][][];
        for (int pulls1 = 0; pulls1 < rounds; pulls1++)
        {
            blocks[pulls1] = new Row[rounds - pulls1][];
            for (int pulls2 = isSymmetric ? pulls1 : 0; pulls1 + pulls2 < rounds; pulls2++)
                blocks[pulls1][pulls2] = new Row[pulls1 + 1];
        }
    }

    public int Rounds => blocks.Length;

    /// <summary>The memory if no row has a run to leave out. About half of it is usual.</summary>
    public static double Bytes(LatticeProblem problem)
    {
        double side = problem.TabulatedRounds == 0 ? 0 : problem.TabulatedRounds + 2.5;
        return (sizeof(double) * Math.Pow(side, 4) / 24 + RowBytes * Math.Pow(side, 3) / 6)
            / (problem.IsSymmetric ? 2 : 1);
    }

    /// <summary>Keeps the shares for one state of the first arm, over the second arm's wins.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Store(int pulls1, int wins1, ReadOnlySpan<double> shares)
    {
        if (IsMirrored(pulls1, shares.Length - 1))
            return;
        int first = Math.Max(0, shares.IndexOfAnyExcept(shares[0]) - 1);
        var kept = shares[first..Math.Max(first + 1, shares.LastIndexOfAnyExcept(shares[^1]) + 2)];
        Row row;
        lock (gate)
        {
            if (used + kept.Length > chunk.Length)
                (chunk, used) = (GC.AllocateUninitializedArray<double>(ChunkLength), 0);
            row = new Row(chunk, used, (ushort)first, (ushort)kept.Length);
            used += kept.Length;
        }

        kept.CopyTo(row.Kept);
        blocks[pulls1][shares.Length - 1][wins1] = row;
    }

    [MethodImpl(Lanes.Hot)]
    public void WriteShares(BeliefBlock block, Span<double> shares)
    {
        var (pulls1, pulls2) = (block.Pulls[0], block.Pulls[1]);
        if (IsMirrored(pulls1, pulls2))
        {
            // The second arm's half serves as scratch until it is written.
            var turned = shares[block.Size..];
            Unpack(pulls2, pulls1, turned);
            for (int wins1 = 0, at = 0; wins1 <= pulls1; wins1++)
            {
                for (int from = wins1; from < block.Size; from += pulls1 + 1)
                    shares[at++] = 1 - turned[from];
            }
        }
        else
        {
            Unpack(pulls1, pulls2, shares);
        }

        block.GiveRestToSecondArm(shares);
    }

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        ArmSet.RequireCount(arms.Length, 2);
        var (first, second) = (axes[0].Locate(arms[0]), axes[1].Locate(arms[1]));
        LatticeAddress.RequireRoundsLeft(first.Pulls + second.Pulls, Rounds);
        int rowArm = IsMirrored(first.Pulls, second.Pulls) ? 1 : 0;
        var (own, other) = rowArm == 0 ? (first, second) : (second, first);
        var row = blocks[own.Pulls][other.Pulls][own.Wins];
        allocation[rowArm] = row.Kept[Math.Clamp(other.Wins - row.First, 0, row.Length - 1)];
        allocation[1 - rowArm] = 1 - allocation[rowArm];
    }

    private bool IsMirrored(int pulls1, int pulls2) => isSymmetric && pulls1 > pulls2;

    [MethodImpl(Lanes.Hot)]
    private void Unpack(int pulls1, int pulls2, Span<double> shares)
    {
        foreach (var row in blocks[pulls1][pulls2])
        {
            var kept = row.Kept;
            shares[..row.First].Fill(kept[0]);
            kept.CopyTo(shares[row.First..]);
            shares[(row.First + kept.Length)..(pulls2 + 1)].Fill(kept[^1]);
            shares = shares[(pulls2 + 1)..];
        }
    }

    /// <summary>The shares from some wins of the second arm on. The ends stand for all that lie beyond them.</summary>
    private readonly record struct Row(double[] Chunk, int Start, ushort First, ushort Length)
    {
        public Span<double> Kept => Chunk.AsSpan(Start, Length);
    }
}
