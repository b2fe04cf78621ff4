using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// Nodes in z, the gap in standard deviations: dense around a tie, sparse far from it. A value is held as
/// u = V / φ(z), which stays of order 1 where V falls like exp(−z²/2).
/// </summary>
internal sealed class GapGrid
{
    // The nodes are even in asinh(z / Knee). This and the numbers in For are tuned, so that the grid adds less error
    // than the rungs do; the coverage study in bench/ guards them.
    private const double Knee = 0.3;

    private readonly double spacing;
    private readonly double[] logRegretRatios;

    private GapGrid(double spacing, double reach)
    {
        this.spacing = spacing;
        Middle = (int)Math.Ceiling(Knee * Math.Asinh(reach / Knee) / spacing);
        Z = [.. Enumerable.Range(-Middle, 2 * Middle + 1).Select(node => Knee * Math.Sinh(node * spacing / Knee))];
        Posteriors = Array.ConvertAll(Z, z => PairPosterior.OfGaussians(z, 1));
        Density = Array.ConvertAll(Z, Normal.Density);
        logRegretRatios = Array.ConvertAll(Posteriors, LogRegretRatio);
        (Below, Above) = (new double[Count], new double[Count]);
        for (int node = 1; node < Count - 1; node++)
        {
            double z = Z[node], left = z - Z[node - 1], right = Z[node + 1] - z;
            Below[node] = (2 + z * right) / (left * (left + right));
            Above[node] = (2 - z * left) / (right * (left + right));
        }

        // At the ends the drift towards the tie outweighs the diffusion, so nothing comes in from outside.
        Above[0] = Below[^1] = Z[^1] / (Z[^1] - Z[^2]);
    }

    public int Count => Z.Length;

    /// <summary>The node at z = 0.</summary>
    public int Middle { get; }

    public double[] Z { get; }

    /// <summary>The regrets and chances at each node, for a gap of unit variance.</summary>
    public PairPosterior[] Posteriors { get; }

    public double[] Density { get; }

    /// <summary>
    /// The weight on the node below in u″ − z·u′. That is how z moves, given that the true means are equal, per unit
    /// fall in the logarithm of the gap's standard deviation.
    /// </summary>
    public double[] Below { get; }

    /// <summary>The weight on the node above.</summary>
    public double[] Above { get; }

    /// <summary>
    /// The grid that goes with a spacing of the rungs, and reaches past a gap. A gap away from the tie is a node: where
    /// one pull reveals nearly everything, u falls there too fast to be interpolated.
    /// </summary>
    public static GapGrid For(double rungSpacing, double gap)
    {
        double spacing = 0.45 * Knee * rungSpacing, nodes = Knee * Math.Asinh(Math.Abs(gap) / Knee) / spacing;
        return new(nodes < 12 ? spacing : spacing * nodes / Math.Round(nodes), Math.Max(7, 1.3 * Math.Abs(gap)));
    }

    /// <summary>The node at or below z, and how far z is towards the next, clamped to the grid.</summary>
    public GridPosition Locate(double z)
    {
        double position = Math.Clamp(Middle + Knee * Math.Asinh(z / Knee) / spacing, 0, Count - 1);
        int node = Math.Min((int)position, Count - 2);
        return new(node, position - node);
    }

    /// <summary>
    /// The z at which Gaussian arms have regrets in the same ratio. It takes up most of a Beta's skew.
    /// </summary>
    public GridPosition Locate(in PairPosterior posterior) =>
        GridPosition.Among(logRegretRatios, LogRegretRatio(posterior));

    /// <summary>A cubic through four nodes on z's side of the tie, where values have a kink.</summary>
    public ValueAndBenefits Interpolate(double z, Func<int, ValueAndBenefits> at)
    {
        var (node, fraction) = Locate(z);
        if (Math.Abs(fraction - Math.Round(fraction)) < 1e-9)
            return at(node + (int)Math.Round(fraction));
        int first = z >= 0 ? Math.Clamp(node - 1, Middle, Count - 4) : Math.Clamp(node - 1, 0, Middle - 3);
        double x = node + fraction - first;
        return (x - 2) * (x - 3) / 6 * (3 * x * at(first + 1) - (x - 1) * at(first))
            + x * (x - 1) / 6 * ((x - 2) * at(first + 3) - 3 * (x - 3) * at(first + 2));
    }

    private static double LogRegretRatio(PairPosterior posterior) =>
        Math.Log((posterior.Regret2 + double.Epsilon) / (posterior.Regret1 + double.Epsilon));
}
