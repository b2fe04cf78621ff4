namespace R2Bandit.Methods.LogOdds;

/// <summary>
/// The grid over one face of the simplex: the beliefs in which only some scenarios are left. Its axes are their
/// log-odds against the first of them. The nodes lie in a box, with a rim of cells outside the reach for the stencils
/// to read.
/// </summary>
internal sealed class Face
{
    private readonly GridShape shape;
    private readonly int[] lows, sizes;

    /// <summary>The scenarios are given as bits.</summary>
    public Face(GridShape shape, int bits)
    {
        (this.shape, Bits) = (shape, bits);
        Members = [.. Enumerable.Range(0, shape.Origin.Length).Where(member => (bits >> member & 1) != 0)];
        int Cells(int heavier, int lighter) => Stencil.Half + 1
            + (int)((shape.Bound(heavier, lighter) - shape.Origin[heavier] + shape.Origin[lighter]) / shape.Spacing);
        lows = [.. Members.Skip(1).Select(member => -Cells(Members[0], member))];
        sizes = [.. Members.Skip(1).Select((member, axis) => Cells(member, Members[0]) - lows[axis] + 1)];
        Strides = [.. sizes.Select((_, axis) => sizes.Skip(axis + 1).Aggregate(1, (product, size) => product * size))];
        (Offsets, NodeOf) = (Stencil.Offsets(Strides), new int[Strides[0] * sizes[0]]);
        List<int> cells = [];
        double[] logs = new double[shape.Origin.Length];
        for (int cell = 0; cell < NodeOf.Length; cell++)
        {
            WriteLogs(cell, logs);
            NodeOf[cell] = shape.Furthest(bits, logs).Lighter < 0 ? cells.Count : -1;
            if (NodeOf[cell] >= 0)
                cells.Add(cell);
        }

        CellOf = [.. cells];
    }

    public int Bits { get; }

    /// <summary>Its scenarios, by their places in the shape.</summary>
    public int[] Members { get; }

    public int Axes => Members.Length - 1;

    public int[] Strides { get; }

    /// <summary>Where a stencil's cells lie from its middle.</summary>
    public int[] Offsets { get; }

    /// <summary>For each cell of the box its node, or −1 outside the reach.</summary>
    public int[] NodeOf { get; }

    public int[] CellOf { get; }

    /// <summary>The node of the prior.</summary>
    public int Origin => NodeOf[-lows.Zip(Strides, (low, stride) => low * stride).Sum()];

    /// <summary>Writes the log-weights of its scenarios at a cell.</summary>
    public void WriteLogs(int cell, Span<double> logs)
    {
        logs[Members[0]] = shape.Origin[Members[0]];
        for (int axis = 0; axis < Axes; axis++)
        {
            logs[Members[axis + 1]] =
                shape.Origin[Members[axis + 1]] + (cell / Strides[axis] % sizes[axis] + lows[axis]) * shape.Spacing;
        }
    }

    /// <summary>The cell so many whole steps from another along each axis, or −1 if that is no node.</summary>
    [MethodImpl(Lanes.Inline)]
    public int Moved(int cell, int[] steps)
    {
        int moved = cell;
        for (int axis = 0; axis < steps.Length; axis++)
        {
            if ((uint)(cell / Strides[axis] % sizes[axis] + steps[axis]) >= (uint)sizes[axis])
                return -1;
            moved += steps[axis] * Strides[axis];
        }

        return NodeOf[moved] < 0 ? -1 : moved;
    }

    /// <summary>
    /// The cell nearest to a belief within the reach, and the fractions of the spacing that lie between.
    /// </summary>
    public int Nearest(ReadOnlySpan<double> logs, Span<double> fractions)
    {
        int cell = 0;
        for (int axis = 0; axis < Axes; axis++)
        {
            var (member, first) = (Members[axis + 1], Members[0]);
            double position = (logs[member] - logs[first] - shape.Origin[member] + shape.Origin[first]) / shape.Spacing;
            fractions[axis] = position - Math.Round(position);
            cell += ((int)Math.Round(position) - lows[axis]) * Strides[axis];
        }

        return cell;
    }

    /// <summary>A quantity that is given at every cell, at a belief within the reach.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Interpolate(double[] byCell, ReadOnlySpan<double> logs)
    {
        Span<double> fractions = stackalloc double[Axes], weights = stackalloc double[Offsets.Length];
        int cell = Nearest(logs, fractions);
        Stencil.Weigh(fractions, weights);
        double sum = 0;
        for (int at = 0; at < weights.Length; at++)
            sum += weights[at] * byCell[cell + Offsets[at]];
        return sum;
    }
}
