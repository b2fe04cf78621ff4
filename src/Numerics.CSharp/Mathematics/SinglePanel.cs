using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using MathNet.Numerics.Integration;

namespace R2Bandit.Mathematics;

/// <summary>Eight Gauss–Legendre nodes on [0, 1], whose values fill one vector of single precision.</summary>
internal static class SinglePanel
{
    public const int Size = 8;

    private static readonly GaussLegendreRule Rule = new(0, 1, Size);

    // For each node, its weight in the integrals from 0 to every node.
    private static readonly Vector256<float>[] Partial =
        [.. Enumerable.Range(0, Size).Select(node => Of(end => Integral(node, Rule.GetAbscissa(end))))];

    public static double[] Nodes { get; } = Rule.Abscissas;

    public static Vector256<float> Weights { get; } = Of(Rule.GetWeight);

    [MethodImpl(Lanes.Inline)]
    public static float Sum(Vector256<float> values) =>
        Vector128.Sum(values.GetLower()) + Vector128.Sum(values.GetUpper());

    /// <summary>Four vectors' sums, in the same order of additions with or without AVX.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector128<float> Sums(
        Vector256<float> first, Vector256<float> second, Vector256<float> third, Vector256<float> fourth)
    {
        if (!Avx.IsSupported)
            return Vector128.Create(Sum(first), Sum(second), Sum(third), Sum(fourth));
        var halves = Avx.HorizontalAdd(Avx.HorizontalAdd(first, second), Avx.HorizontalAdd(third, fourth));
        return halves.GetLower() + halves.GetUpper();
    }

    /// <summary>The integral from 0 to each node of the polynomial through the values.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector256<float> Accumulate(in Vector256<float> values)
    {
        ref float value = ref Unsafe.As<Vector256<float>, float>(ref Unsafe.AsRef(in values));
        var partial = Partial.AsSpan(0, Size);
        Vector256<float> even = default, odd = default;
        for (int node = 0; node < Size; node += 2)
        {
            even = Vector256.MultiplyAddEstimate(partial[node], Vector256.Create(Unsafe.Add(ref value, node)), even);
            odd = Vector256.MultiplyAddEstimate(
                partial[node + 1], Vector256.Create(Unsafe.Add(ref value, node + 1)), odd);
        }

        return even + odd;
    }

    /// <summary>
    /// eˣ to 3e-7, for x from −80 to 80. Vector256.Exp works in double precision, and takes several times as long.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector256<float> Exp(Vector256<float> x)
    {
        var exponent = Vector256.Round(x * 1.442695041f);

        // log 2 in two parts, of which the first multiplies exactly.
        var rest = x - exponent * 0.693359375f + exponent * 2.12194440e-4f;
        var series = Vector256.MultiplyAddEstimate(rest, Vector256.Create(1 / 720f), Vector256.Create(1 / 120f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256.Create(1 / 24f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256.Create(1 / 6f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256.Create(1 / 2f));
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256<float>.One);
        series = Vector256.MultiplyAddEstimate(rest, series, Vector256<float>.One);
        return (series.AsInt32() + (Vector256.ConvertToInt32Native(exponent) << 23)).AsSingle();
    }

    private static Vector256<float> Of(Func<int, double> entry) =>
        Vector256.Create<float>([.. Enumerable.Range(0, Size).Select(node => (float)entry(node))]);

    /// <summary>Integrates the polynomial that is 1 at one node and 0 at the others.</summary>
    private static double Integral(int node, double end) => GaussLegendreRule.Integrate(
        x => Rule.Abscissas.Where((_, other) => other != node)
            .Aggregate(1.0, (product, root) => product * (x - root) / (Rule.GetAbscissa(node) - root)),
        0,
        end,
        Size);
}
