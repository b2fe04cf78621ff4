using System.Numerics;
using System.Runtime.InteropServices;

namespace R2Bandit.Lattice;

/// <summary>Numbers along a row, or one number for all of it.</summary>
internal interface IRow
{
    double this[int index] { get; }

    Vector<double> VectorAt(int index);
}

/// <summary>
/// Arithmetic on the rows of a block. Most rows are shorter than a few vectors, so these loops are inlined where
/// TensorPrimitives would be called. Every row that is read must be as long as the one that is written.
/// </summary>
internal static class RowArithmetic
{
    /// <summary>result = a·x + b·y. The result may be one of the others, or start before it.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Blend<TA, TB>(TA a, ReadOnlySpan<double> x, TB b, ReadOnlySpan<double> y, Span<double> result)
        where TA : IRow, allows ref struct
        where TB : IRow, allows ref struct
    {
        Varying first = new(x[..result.Length]), second = new(y[..result.Length]);
        int at = 0;
        for (; at <= result.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            var sum = a.VectorAt(at) * first.VectorAt(at) + b.VectorAt(at) * second.VectorAt(at);
            sum.StoreUnsafe(ref MemoryMarshal.GetReference(result), (nuint)at);
        }

        for (; at < result.Length; at++)
            result[at] = a[at] * first[at] + b[at] * second[at];
    }

    /// <summary>Σ x and Σ weights·x, in an order that depends on nothing but the length.</summary>
    [MethodImpl(Lanes.Inline)]
    public static (double Plain, double Weighted) Sums<TWeights>(ReadOnlySpan<double> x, TWeights weights)
        where TWeights : IRow, allows ref struct
    {
        var terms = new Varying(x);
        Vector<double> plain = default, weighted = default;
        int at = 0;
        for (; at <= x.Length - Vector<double>.Count; at += Vector<double>.Count)
            (plain, weighted) = (plain + terms.VectorAt(at), weighted + weights.VectorAt(at) * terms.VectorAt(at));
        var sums = (Plain: Vector.Sum(plain), Weighted: Vector.Sum(weighted));
        for (; at < x.Length; at++)
            sums = (sums.Plain + terms[at], sums.Weighted + weights[at] * terms[at]);
        return sums;
    }

    [method: MethodImpl(Lanes.Inline)]
    public readonly struct Constant(double value) : IRow
    {
        public double this[int index] => value;

        [MethodImpl(Lanes.Inline)]
        public Vector<double> VectorAt(int index) => new(value);
    }

    [method: MethodImpl(Lanes.Inline)]
    public readonly ref struct Varying(ReadOnlySpan<double> values) : IRow
    {
        private readonly ref double first = ref MemoryMarshal.GetReference(values);

        public double this[int index] => Unsafe.Add(ref first, index);

        [MethodImpl(Lanes.Inline)]
        public Vector<double> VectorAt(int index) => Vector.LoadUnsafe(ref first, (nuint)index);
    }

    /// <summary>offset + scale·values.</summary>
    [method: MethodImpl(Lanes.Inline)]
    public readonly ref struct Affine(double offset, double scale, ReadOnlySpan<double> values) : IRow
    {
        private readonly Varying values = new(values);

        public double this[int index] => offset + scale * values[index];

        [MethodImpl(Lanes.Inline)]
        public Vector<double> VectorAt(int index) => new Vector<double>(offset) + scale * values.VectorAt(index);
    }
}
