using System.Numerics;

namespace R2Bandit.Mathematics;

/// <summary>Clenshaw–Curtis integration on [0, 1]: integrals of the polynomial through a function's values.</summary>
internal static class ChebyshevPanel
{
    /// <summary>The number of nodes: a multiple of every vector width.</summary>
    public const int Size = 24;

    private const int Degree = Size - 1;

    private static readonly double[] nodes =
        [.. Enumerable.Range(0, Size).Select(node => (1 - Math.Cos(Math.PI * node / Degree)) / 2)];

    // Row j holds the integrals, from 0 to each node, of the polynomial that is 1 at node j and 0 at the others.
    private static readonly double[] partialIntegrals = PartialIntegrals();

    private static readonly double[] weights =
        [.. Enumerable.Range(0, Size).Select(node => partialIntegrals[node * Size + Degree])];

    /// <summary>Both ends are nodes, so a monotone function cannot hide a step between panels.</summary>
    public static ReadOnlySpan<double> Nodes => nodes;

    public static ReadOnlySpan<double> Weights => weights;

    /// <summary>Writes start + the integral from the left end to each node, for a panel of the given width.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void Accumulate(ReadOnlySpan<double> values, double width, double start, Span<double> integrals)
    {
        for (int node = 0; node < Size; node += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (int j = 0; j < Size; j++)
                sum += values[j] * new Vector<double>(partialIntegrals, j * Size + node);
            (new Vector<double>(start) + width * Vector.MaxNative(sum, Vector<double>.Zero)).CopyTo(integrals[node..]);
        }
    }

    /// <summary>The size of the two highest Chebyshev coefficients, which estimates the interpolation error.</summary>
    [MethodImpl(Lanes.Hot)]
    public static double Roughness(ReadOnlySpan<double> values)
    {
        double last = 0, beforeLast = 0;
        for (int node = 0; node < Size; node++)
        {
            double term = (node % 2 == 0 ? 1 : -1) * EndFactor(node) * values[node];
            last += term;
            beforeLast += term * (1 - 2 * nodes[node]);
        }

        return (Math.Abs(last) + 2 * Math.Abs(beforeLast)) / Degree;
    }

    private static double EndFactor(int index) => index is 0 or Degree ? 0.5 : 1;

    private static double[] PartialIntegrals()
    {
        double[] cosines = [.. Enumerable.Range(0, 2 * Degree).Select(step => double.CosPi((double)step / Degree))];
        var result = new double[Size * Size];
        for (int order = 0; order < Size; order++)
        {
            for (int node = 0; node < Size; node++)
            {
                double integral = (Antiderivative(order, 0) - Antiderivative(order, node)) / 2;
                for (int j = 0; j < Size; j++)
                    result[j * Size + node] += 2 * EndFactor(order) * EndFactor(j) * T(order, j) / Degree * integral;
            }
        }

        return result;

        double T(int order, int node) => cosines[Math.Abs(order) * node % (2 * Degree)];

        double Antiderivative(int order, int node) =>
            (T(order + 1, node) / (order + 1) - (order == 1 ? 0 : T(order - 1, node) / (order - 1))) / 2;
    }
}
