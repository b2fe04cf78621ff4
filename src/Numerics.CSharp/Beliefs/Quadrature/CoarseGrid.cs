using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// The integrals of <see cref="BestArmIntegrals"/> in single precision, on few nodes, for a caller that needs them
/// after every reward. One arm's row can be rewritten for a new belief.
/// </summary>
internal sealed class CoarseGrid
{
    // Tuned; the tests hold the results to the exact posterior. A panel spans at most so many deviations of any arm,
    // and so much change in its log-density.
    private const double PanelDeviations = 2.6, PanelChange = 12, RightTail = 0.85;

    // Derived: products of two masses and a chance above these stay clear of subnormal numbers, which are slow.
    private const float LeastLogMass = -27, LeastChance = 1e-13f;

    private const int RowsAtOnce = 4;

    private readonly IntegrationRange range;
    private readonly int panels;
    private readonly double anchor;
    private readonly double firstWidth;

    // Every arm's log-density is a constant, less multiples of the distance from the anchor and of this bend.
    private readonly double[] distances, bends;
    private readonly double[] logWidths;
    private readonly float[] narrowness;

    // For each row and panel: F, and f / F times the panel's width.
    private readonly Vector256<float>[] below, rates;
    private readonly (double Below, double Density)[] atStart;
    private readonly Vector256<float>[] measure, scratch;
    private readonly int[] armOfRow;
    private readonly float[] dots;

    /// <summary>A fineness below 1 makes the panels narrower.</summary>
    public CoarseGrid(IntegrationRange range, ReadOnlySpan<Belief> arms, double fineness)
    {
        this.range = range;
        double[] edges = Edges(range, fineness);
        (panels, Rows) = (edges.Length - 1, range.Arms.Count);
        double start = range.Origin + range.Start;
        anchor = Math.Abs(start) > range.Axis.Farthest
            ? Math.CopySign(range.Axis.Farthest, start) - range.Origin
            : range.Start;
        (distances, bends) = (new double[panels * SinglePanel.Size], new double[panels * SinglePanel.Size]);
        (logWidths, narrowness) = (new double[panels], new float[panels]);
        firstWidth = panels > 0 ? edges[1] - edges[0] : 1;
        PlaceNodes(edges);

        int padded = Rows + RowsAtOnce;
        (below, rates) = (new Vector256<float>[Rows * panels], new Vector256<float>[padded * panels]);
        (armOfRow, dots) = ([.. range.Arms.Select(arm => arm.Arm)], new float[padded]);
        (measure, scratch) = (new Vector256<float>[panels], new Vector256<float>[panels]);
        atStart = new (double, double)[Rows];
        for (int row = 0; row < Rows; row++)
            Rewrite(row, arms[armOfRow[row]], range.Arms[row].Density);
    }

    public int Rows { get; }

    /// <summary>The chance that every unknown arm lies below the start: a known arm's, or else an error.</summary>
    public double BelowStart { get; private set; }

    public bool StartsAtKnownArm => range.StartsAtKnownArm;

    [MethodImpl(Lanes.Hot)]
    public void Rewrite(int row, in Belief belief, ArmDensity density)
    {
        double mode = density.Mode - range.Origin, height = density.LogDensity(anchor - mode);
        double slope = density.Shape(anchor - mode).Slope, curvature = 1 / belief.SteinFactor;
        double startDensity = Math.Exp(anchor == range.Start ? height : density.LogDensity(range.Start - mode));

        // Far down the left tail the density over its slope is near enough, and much quicker.
        double tail = anchor == range.Start && slope < 0 && !StartsAtKnownArm ? startDensity / -slope : 1;
        atStart[row] = (tail < 1e-7 ? tail : density.TailsAt(range.Start - mode).Below, startDensity);

        Span<Vector256<float>> ownBelow = Row(below, row), ownRates = Row(rates, row);
        Span<Vector256<double>> distance = Quarters(distances), bend = Quarters(bends);
        for (int panel = 0; panel < panels; panel++)
        {
            var top = Vector256.Create(height + logWidths[panel]);
            var logMass = Vector256.Narrow(
                top - slope * distance[2 * panel] - curvature * bend[2 * panel],
                top - slope * distance[2 * panel + 1] - curvature * bend[2 * panel + 1]);
            ownRates[panel] = SinglePanel.Exp(logMass) & Vector256.GreaterThan(logMass, Vector256.Create(LeastLogMass));
        }

        var (before, weights) = ((float)atStart[row].Below, SinglePanel.Weights);
        for (int panel = 0; panel < panels; panel++)
        {
            // The polynomial swings where the density is steep, but F is never below the density over its slope.
            var mass = ownRates[panel];
            var least = mass * (float)(0.25 / PanelChange) + Vector256.Create(LeastChance);
            var chance = Vector256.MaxNative(Vector256.Create(before) + SinglePanel.Accumulate(ownRates[panel]), least);
            (ownBelow[panel], ownRates[panel]) = (chance, mass / chance);
            before += SinglePanel.Sum(mass * weights);
        }
    }

    /// <summary>Writes each arm's chance of being best, and returns their sum: 1, up to the error.</summary>
    [MethodImpl(Lanes.Hot)]
    public double WriteChances(ReadOnlySpan<Belief> arms, Span<double> chances)
    {
        var least = Vector256.Create(LeastChance);
        Span<Vector256<float>> product = measure;
        product.Fill(SinglePanel.Weights);
        double belowStart = 1;
        for (int row = 0; row < Rows; row++)
        {
            var own = Row(below, row);
            for (int panel = 0; panel < product.Length; panel++)
                product[panel] = Vector256.MaxNative(product[panel] * own[panel], least);
            belowStart *= atStart[row].Below;
        }

        BelowStart = belowStart;
        double sum = StartsAtKnownArm ? belowStart : 0;
        chances.Clear();
        if (StartsAtKnownArm)
            Ties.ShareAmongBestKnown(arms, belowStart, chances);
        MultiplyRates(Rows, product);
        for (int row = 0; row < Rows; row++)
            sum += chances[armOfRow[row]] = dots[row];
        return sum;
    }

    /// <summary>After <see cref="WriteChances"/>, writes the overlaps of every pair of arms.</summary>
    [MethodImpl(Lanes.Hot)]
    public void WriteOverlaps(ReadOnlySpan<Belief> arms, Span<double> overlaps)
    {
        overlaps.Clear();
        var (count, perWidth) = (arms.Length, 1 / firstWidth);
        Span<Vector256<float>> weighted = scratch;
        for (int row = 0; row < Rows; row++)
        {
            int arm = armOfRow[row];
            if (StartsAtKnownArm && BelowStart > 0)
            {
                double overlap = BelowStart / atStart[row].Below * atStart[row].Density;
                Ties.ShareAmongBestKnown(arms, overlap, overlaps.Slice(arm * count, count));
            }

            var own = Row(rates, row);
            for (int panel = 0; panel < weighted.Length; panel++)
                weighted[panel] = own[panel] * measure[panel] * narrowness[panel];
            MultiplyRates(row, weighted);
            for (int earlier = 0; earlier < row; earlier++)
            {
                int rival = armOfRow[earlier];
                overlaps[arm * count + rival] = overlaps[rival * count + arm] = perWidth * dots[earlier];
            }
        }
    }

    private static double[] Edges(IntegrationRange range, double fineness)
    {
        List<double> edges = [range.Start];
        for (double left = range.Start, end = range.End; left < end; edges.Add(left))
        {
            double width = 0.75 * range.WidestPanel(left);
            foreach (var arm in range.Arms)
            {
                // The last of an arm's right tail holds too little to narrow the panels for.
                bool matters = left < arm.Mode + RightTail * (arm.End - arm.Mode);
                var (slope, bend) = matters ? arm.Density.Shape(left - arm.Mode) : default;
                width = Math.Min(width, 1 / double.Hypot(slope / PanelChange, bend / PanelDeviations));
            }

            left = Math.Max(left + fineness * width, Math.BitIncrement(left));
        }

        return [.. edges];
    }

    [MethodImpl(Lanes.Inline)]
    private static Span<Vector256<double>> Quarters(double[] values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan());

    /// <summary>Writes the dot products of the first rows' rates with a vector. Several rows share each load.</summary>
    [MethodImpl(Lanes.Inline)]
    private void MultiplyRates(int rows, ReadOnlySpan<Vector256<float>> vector)
    {
        nint stride = panels;
        for (int row = 0; row < rows && stride > 0; row += RowsAtOnce)
        {
            ref var rate = ref rates[row * panels];
            Vector256<float> first = default, second = default, third = default, fourth = default;
            foreach (var factor in vector)
            {
                first = Vector256.MultiplyAddEstimate(rate, factor, first);
                second = Vector256.MultiplyAddEstimate(Unsafe.Add(ref rate, stride), factor, second);
                third = Vector256.MultiplyAddEstimate(Unsafe.Add(ref rate, 2 * stride), factor, third);
                fourth = Vector256.MultiplyAddEstimate(Unsafe.Add(ref rate, 3 * stride), factor, fourth);
                rate = ref Unsafe.Add(ref rate, 1);
            }

            SinglePanel.Sums(first, second, third, fourth).CopyTo(dots, row);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Span<Vector256<float>> Row(Vector256<float>[] rows, int row) => rows.AsSpan(row * panels, panels);

    [MethodImpl(Lanes.Hot)]
    private void PlaceNodes(double[] edges)
    {
        for (int panel = 0; panel < panels; panel++)
        {
            double width = edges[panel + 1] - edges[panel];
            (logWidths[panel], narrowness[panel]) = (Math.Log(width), (float)(firstWidth / width));
            for (int node = 0; node < SinglePanel.Size; node++)
                distances[panel * SinglePanel.Size + node] = edges[panel] - anchor + width * SinglePanel.Nodes[node];
        }

        range.Axis.WriteUnitDrops(range.Origin + anchor, distances, bends);
    }
}
