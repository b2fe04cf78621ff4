using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace R2Bandit.Mathematics;

/// <summary>
/// Counts numbers of at least 0 by their leading bits, so that any quantile is known to within 0.4%. Its memory
/// follows the range of the numbers, not their count, and the order in which they come changes nothing.
/// </summary>
internal sealed class LogHistogram
{
    // Derived: 2⁷ bins for each power of two are at most 0.8% wide, and a quantile is read at a bin's middle.
    private const int BinBits = 7, Bins = 1 << BinBits, LowerBits = 52 - BinBits;

    // One page of bins for each exponent, made when it is first needed.
    private readonly long[]?[] pages = new long[2048][];

    [MethodImpl(Lanes.Inline)]
    public void Add(double value)
    {
        int bin = (int)(BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> LowerBits);
        Page(bin >> BinBits)[bin % Bins]++;
    }

    public void Add(LogHistogram other)
    {
        foreach (var (exponent, counts) in other.Used())
            TensorPrimitives.Add<long>(Page(exponent), counts, Page(exponent));
    }

    /// <summary>The least number that the given part of all the numbers does not exceed.</summary>
    public double Quantile(double part)
    {
        double left = part * Used().Sum(page => page.Counts.Sum()) * (1 - 1e-15);
        foreach (var (exponent, counts) in Used())
        {
            for (long bin = (long)exponent << BinBits, at = 0; at < Bins; at++, bin++)
            {
                if ((left -= counts[at]) <= 0)
                    return bin == 0 ? 0 : BitConverter.Int64BitsToDouble((2 * bin + 1) << (LowerBits - 1));
            }
        }

        return double.NaN;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Used().Count());
        foreach (var (exponent, counts) in Used())
        {
            writer.Write(exponent);
            writer.Write(MemoryMarshal.AsBytes(counts.AsSpan()));
        }
    }

    /// <summary>Fills an empty histogram with what <see cref="Write"/> wrote.</summary>
    public void Read(BinaryReader reader)
    {
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            int exponent = reader.ReadInt32();
            var counts = (uint)exponent < pages.Length ? Page(exponent) : throw new FormatException("No such page.");
            reader.ReadExactly(MemoryMarshal.AsBytes(counts.AsSpan()));
        }
    }

    private long[] Page(int exponent) => pages[exponent] ??= new long[Bins];

    private IEnumerable<(int Exponent, long[] Counts)> Used() =>
        pages.Index().Where(page => page.Item is not null).Select(page => (page.Index, page.Item!));
}
