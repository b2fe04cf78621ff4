using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using static R2Bandit.Lattice.RowArithmetic;

namespace R2Bandit.Lattice;

/// <summary>
/// Each arm's regret over a whole block, on nodes that all its beliefs share. The leader's is ∫ P(it is below x)·
/// P(another is above x) dx. Along a row only the last arm changes, so each belief costs one dot product.
/// </summary>
internal sealed class BlockRegrets
{
    // Tuned; the tests hold the regrets to the exact posterior's. A panel's width in log-odds is at most this over the
    // largest count, until it passes the last mean. From there the panels grow, until the rest is under e^−Reach.
    private const double LogChange = 12, Growth = 0.5, Reach = 36;
    private const int MostPanels = 200;

    private readonly BeliefBlock block;
    private readonly double[] weights;

    // By arm and wins: P(θ ≤ node) and P(θ > node).
    private readonly (double[] Below, double[] Above)[][] tails;

    private BlockRegrets(BeliefBlock block, double[] edges, RunControl run)
    {
        this.block = block;
        double[] nodes = new double[(edges.Length - 1) * ChebyshevPanel.Size];
        weights = new double[nodes.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            var (panel, place) = Math.DivRem(node, ChebyshevPanel.Size);
            double width = edges[panel + 1] - edges[panel];
            nodes[node] = edges[panel] + width * ChebyshevPanel.Nodes[place];
            weights[node] = width * ChebyshevPanel.Weights[place] * Elementary.LogisticSlope(nodes[node]);
        }

        tails = [.. block.Pulls.Select((_, arm) => new (double[], double[])[block.Width(arm)])];
        for (int arm = 0; arm < block.Arms; arm++)
        {
            var (own, beliefs) = (tails[arm], block.Slice(arm).Beliefs);
            run.For(own.Length, wins => own[wins] = TailsOf(beliefs[wins], nodes, edges));
        }
    }

    /// <summary>Does nothing where the beliefs are too few, too narrow or too extreme to share nodes.</summary>
    public static bool TryWrite(BeliefBlock block, ArraySegment<double> into, RunControl run)
    {
        Belief[] beliefs = [.. Enumerable.Range(0, block.Arms).SelectMany(arm => block.Slice(arm).Beliefs)];
        int unknown = Enumerable.Range(0, block.Arms).Count(arm => !block.IsKnown(arm));
        if (unknown < 2 || block.Size < 4 * beliefs.Length || Edges(beliefs) is not { } edges)
            return false;
        var integrals = new BlockRegrets(block, edges, run);
        int rowLength = block.Width(block.Arms - 1), rows = block.Strides[0] / rowLength;
        run.For(block.Width(0), wins => integrals.WriteRows(wins * rows, rows, into));
        return true;
    }

    /// <summary>The panels' edges in log-odds. A known arm is a step, so its mean is an edge.</summary>
    private static double[]? Edges(Belief[] beliefs)
    {
        double[] means = Array.ConvertAll(beliefs, belief => Elementary.Logit(belief.Mean));
        double width = Math.Min(1, LogChange / beliefs.Where(belief => !belief.IsKnown).Max(belief => belief.Count));
        var (lowest, highest) = (means.Min(), means.Max());
        double panels = Math.Ceiling((highest - lowest) / width);
        if (!(panels <= MostPanels) || Math.Max(-lowest, highest) > Reach / 2)
            return null;
        SortedSet<double> edges = [lowest, .. means.Where((_, index) => beliefs[index].IsKnown)];
        for (int panel = 1; panel <= panels; panel++)
            edges.Add(lowest + panel * width);
        for (double past = 0, end = edges.Max; past < Reach;)
        {
            past += width + Growth * past;
            edges.UnionWith([lowest - past, end + past]);
        }

        return [.. edges];
    }

    private static (double[] Below, double[] Above) TailsOf(Belief belief, double[] nodes, double[] edges)
    {
        var (below, above) = (new double[nodes.Length], new double[nodes.Length]);
        if (belief.IsKnown)
        {
            int step = Array.IndexOf(edges, Elementary.Logit(belief.Mean)) * ChebyshevPanel.Size;
            below.AsSpan(step).Fill(1);
            above.AsSpan(0, step).Fill(1);
            return (below, above);
        }

        var density = belief.Family.Density(belief);
        for (int node = 0; node < nodes.Length; node++)
            (below[node], above[node], _, _, _) = density.TailsAt(nodes[node] - density.Mode);
        return (below, above);
    }

    private void WriteRows(int firstRow, int rows, Span<double> into)
    {
        var (at, last) = (new BlockCursor(block), block.Arms - 1);
        var (lastLeads, lastFollows) = (new double[weights.Length], new double[weights.Length]);
        double[] regrets = new double[block.Arms];
        for (int row = firstRow; row < firstRow + rows; row++)
        {
            at.MoveTo(row * block.Width(last));
            int leader = ArmOrder.Leader(at.Beliefs()[..last]);
            double beforeLast = Weigh(at.Wins, leader, lastLeads, lastFollows);
            foreach (var (wins, (below, above)) in tails[last].Index())
            {
                at.MoveTo(row * block.Width(last) + wins);
                bool leads = ArmOrder.Gap(at.Belief(last), at.Belief(leader)) > 0;
                double regret = leads
                    ? Dot(lastLeads, below)
                    : beforeLast + Dot(lastFollows, above);
                ArmOrder.WriteRegrets(at.Beliefs(), leads ? last : leader, regret, regrets);
                at.Scatter(regrets, into);
            }
        }
    }

    /// <summary>
    /// Writes the weights of "some earlier arm is above" and of "none is", and returns their leader's regret among
    /// the earlier arms. Only sums of positive terms are taken, so that a tiny regret keeps its digits.
    /// </summary>
    private double Weigh(int[] wins, int leader, Span<double> someAbove, Span<double> noneAbove)
    {
        someAbove.Clear();
        weights.CopyTo(noneAbove);
        for (int arm = 0; arm < block.Arms - 1; arm++)
        {
            if (arm != leader)
                Include(tails[arm][wins[arm]], someAbove, noneAbove);
        }

        double regret = Dot(someAbove, tails[leader][wins[leader]].Below);
        Include(tails[leader][wins[leader]], someAbove, noneAbove);
        return regret;
    }

    [MethodImpl(Lanes.Hot)]
    private static void Include((double[] Below, double[] Above) arm, Span<double> someAbove, Span<double> noneAbove)
    {
        Blend(new Varying(arm.Above), noneAbove, new Constant(1), someAbove, someAbove);
        Blend(new Varying(arm.Below), noneAbove, new Constant(0), noneAbove, noneAbove);
    }

    [MethodImpl(Lanes.Hot)]
    private static double Dot(ReadOnlySpan<double> x, double[] y) => Sums(x, new Varying(y)).Weighted;
}
