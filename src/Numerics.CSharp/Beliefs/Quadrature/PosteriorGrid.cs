using System.Numerics.Tensors;
using R2Bandit.Mathematics;
using static R2Bandit.Mathematics.ChebyshevPanel;

namespace R2Bandit.Beliefs;

/// <summary>
/// Every arm's density and distribution function on shared quadrature nodes. Panels are laid from left to
/// right, each as wide as the arms still in play allow. Every arm covers the start, so the panels widen
/// geometrically as the narrow arms end, and their number grows only with the logarithm of the range of widths.
/// </summary>
internal sealed class PosteriorGrid
{
    // Tuned: a density may change by about e^9 within a panel, so that its small end keeps its relative accuracy.
    private const double LogChange = 9;
    private const double Tolerance = 1e-11;
    private const int MostRetries = 60;

    private readonly List<(double Left, double Width)> panels = [];
    private readonly double[][] density;
    private readonly double[][] below;
    private readonly double[] belowAtEdge;

    public PosteriorGrid(IntegrationRange range)
    {
        Range = range;
        density = [.. range.Arms.Select(_ => new double[16 * Size])];
        below = [.. range.Arms.Select(_ => new double[16 * Size])];
        belowAtEdge = [.. range.Arms.Select(arm => arm.Density.TailsAt(range.Start - arm.Mode).Below)];
        for (double left = range.Start, end = range.End; left < end;)
            left = AddPanel(left);

        (Positions, Weights) = (new double[Length], new double[Length]);
        for (int node = 0; node < Length; node++)
        {
            var (left, width) = panels[node / Size];
            Positions[node] = left + width * Nodes[node % Size];
            Weights[node] = width * ChebyshevPanel.Weights[node % Size];
        }
    }

    public IntegrationRange Range { get; }

    /// <summary>The number of nodes.</summary>
    public int Length => panels.Count * Size;

    public double[] Positions { get; }

    public double[] Weights { get; }

    public Span<double> Density(int row) => density[row].AsSpan(0, Length);

    /// <summary>P(θ ≤ node) for one arm.</summary>
    public Span<double> Below(int row) => below[row].AsSpan(0, Length);

    /// <summary>Writes P(θ > node), integrated from the right so that small values are not lost in 1 − Below.</summary>
    public void WriteAbove(int row, Span<double> above)
    {
        Span<double> mirrored = stackalloc double[Size];
        double beyond = 0;
        for (int panel = panels.Count - 1; panel >= 0; panel--)
        {
            var part = above.Slice(panel * Size, Size);
            density[row].AsSpan(panel * Size, Size).CopyTo(mirrored);
            mirrored.Reverse();
            Accumulate(mirrored, panels[panel].Width, beyond, part);
            part.Reverse();
            beyond = part[0];
        }
    }

    /// <summary>Adds the widest panel that passes the error checks, and returns its right end.</summary>
    private double AddPanel(double left)
    {
        Reserve();
        double right = left + FirstGuess(left);
        for (int retry = 0; !(FillRows(left, right - left) && ResolvesMaximum(right - left)); retry++)
        {
            right = left + 0.6 * (right - left);
            if (retry == MostRetries || !(right > left))
            {
                throw new BanditInputException(
                    "These beliefs are too extreme to integrate. Shapes from 1e-3 to 1e12 always work.");
            }
        }

        for (int row = 0; row < below.Length; row++)
            belowAtEdge[row] = below[row][Length + Size - 1];
        panels.Add((left, right - left));
        return right;
    }

    private void Reserve()
    {
        for (int row = 0; row < density.Length && density[row].Length == Length; row++)
        {
            Array.Resize(ref density[row], 2 * Length);
            Array.Resize(ref below[row], 2 * Length);
        }
    }

    private double FirstGuess(double left)
    {
        double width = Range.WidestPanel(left);
        foreach (var arm in Range.Arms)
        {
            if (arm.End > left)
                width = Math.Min(width, arm.Density.Stride(left - arm.Mode, LogChange));
        }

        return width;
    }

    /// <summary>Fills the next panel, unless some density is too rough for it.</summary>
    private bool FillRows(double left, double width)
    {
        Span<double> steps = stackalloc double[Size];
        TensorPrimitives.Multiply(Nodes, width, steps);
        for (int row = 0; row < density.Length; row++)
        {
            var arm = Range.Arms[row];
            var values = density[row].AsSpan(Length, Size);
            var integrals = below[row].AsSpan(Length, Size);
            if (arm.End <= left)
            {
                integrals.Fill(belowAtEdge[row]);
                continue;
            }

            arm.Density.Densities(left - arm.Mode, steps, values);
            if (!(Roughness(values) <= Tolerance * TensorPrimitives.Max(values) + 1e-310))
                return false;
            Accumulate(values, width, Math.Max(belowAtEdge[row], 1e-307), integrals);
        }

        return width > 0;
    }

    /// <summary>
    /// The maximum of many arms is narrower than any of them. Its density must integrate to the rise in its
    /// distribution function, which is the product of the arms'.
    /// </summary>
    private bool ResolvesMaximum(double width)
    {
        Span<double> product = stackalloc double[Size];
        Span<double> derivative = stackalloc double[Size];
        product.Fill(1);
        for (int row = 0; row < density.Length; row++)
        {
            ReadOnlySpan<double> factor = below[row].AsSpan(Length, Size);
            TensorPrimitives.Multiply(derivative, factor, derivative);
            TensorPrimitives.MultiplyAdd(product, density[row].AsSpan(Length, Size), derivative, derivative);
            TensorPrimitives.Multiply(product, factor, product);
        }

        double integral = width * TensorPrimitives.Dot(derivative, ChebyshevPanel.Weights);
        return Math.Abs(integral - (product[^1] - product[0])) <= Tolerance * product[^1] + Math.Exp(-Range.Depth);
    }
}
