using System.Numerics.Tensors;

namespace R2Bandit.Beliefs;

/// <summary>
/// Integrals over the event "arm i is the best". With G = ∏ F the distribution function of the maximum, r = f / F
/// and s the Stein factor: P(i is best) = ∫ rᵢ G, and Cov(θₖ, 1{i is best}) = −sₖ ∫ rᵢ rₖ G for k ≠ i.
/// </summary>
internal sealed class BestArmIntegrals
{
    private readonly PosteriorGrid grid;
    private readonly double[][] rates;
    private readonly double[] measure;
    private readonly double[] scratch;

    public BestArmIntegrals(PosteriorGrid grid)
    {
        this.grid = grid;
        int rows = grid.Range.Arms.Count;
        (measure, scratch) = (new double[grid.Length], new double[grid.Length]);
        rates = new double[rows][];
        for (int row = 0; row < rows; row++)
        {
            rates[row] = new double[grid.Length];
            Refresh(row);
        }
    }

    /// <summary>The probability that the best arm is a known one.</summary>
    public double KnownChance { get; private set; }

    public PosteriorGrid Grid => grid;

    private List<IntegratedArm> Arms => grid.Range.Arms;

    /// <summary>Takes note that a row of the grid has changed.</summary>
    public void Refresh(int row) => TensorPrimitives.Divide(grid.Density(row), grid.Below(row), rates[row]);

    /// <summary>Writes each arm's chance of being best, and returns their sum: 1, up to the quadrature error.</summary>
    public double WriteChances(ReadOnlySpan<Belief> arms, Span<double> probabilityBest)
    {
        measure.AsSpan().Fill(1);
        for (int row = 0; row < rates.Length; row++)
            TensorPrimitives.Multiply(measure, grid.Below(row), measure);
        KnownChance = !grid.Range.StartsAtKnownArm ? 0 : rates.Length == 0 ? 1 : measure[0];
        TensorPrimitives.Multiply(measure, grid.Weights, measure);

        Ties.ShareAmongBestKnown(arms, KnownChance, probabilityBest);
        for (int row = 0; row < rates.Length; row++)
            probabilityBest[Arms[row].Arm] = TensorPrimitives.Dot<double>(rates[row], measure);
        return TensorPrimitives.Sum<double>(probabilityBest);
    }

    /// <summary>After <see cref="WriteChances"/>, writes Cov(θₖ, 1{i is best}) at k · arms + i.</summary>
    public void WriteCovariances(ReadOnlySpan<Belief> arms, Span<double> covariances)
    {
        int count = arms.Length;
        covariances.Clear();
        for (int row = 0; row < rates.Length; row++)
        {
            int arm = Arms[row].Arm;
            if (KnownChance > 0)
                Ties.ShareAmongBestKnown(arms, KnownChance * rates[row][0], covariances.Slice(arm * count, count));
            TensorPrimitives.Multiply(rates[row], measure, scratch);
            for (int earlier = 0; earlier < row; earlier++)
            {
                int rival = Arms[earlier].Arm;
                double overlap = TensorPrimitives.Dot<double>(scratch, rates[earlier]);
                covariances[arm * count + rival] = covariances[rival * count + arm] = overlap;
            }
        }

        ToCovariances(arms, covariances);
    }

    /// <summary>Turns the integrals ∫ rᵢ rₖ G into covariances, in place.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void ToCovariances(ReadOnlySpan<Belief> arms, Span<double> overlaps)
    {
        for (int arm = 0; arm < arms.Length; arm++)
        {
            // An arm's covariances with all the events sum to 0, which gives the one with its own.
            var own = overlaps.Slice(arm * arms.Length, arms.Length);
            double factor = arms[arm].SteinFactor, sum = 0;
            foreach (ref double covariance in own)
                sum += covariance *= -factor;
            own[arm] = -sum;
        }
    }

    /// <summary>
    /// After <see cref="WriteChances"/>: where on the axis two unknown arms lie, drawn given that they tie for best.
    /// </summary>
    public double DrawTie(int arm, int rival, double uniform)
    {
        double[] masses = new double[grid.Length];
        TensorPrimitives.Multiply(rates[Arms.FindIndex(row => row.Arm == arm)], measure, masses);
        TensorPrimitives.Multiply(rates[Arms.FindIndex(row => row.Arm == rival)], masses, masses);
        double left = uniform * TensorPrimitives.Sum<double>(masses);
        int node = 0;
        while (node < masses.Length - 1 && (left -= masses[node]) > 0)
            node++;
        return grid.Range.Origin + grid.Positions[node];
    }

    /// <summary>The regret of the arm with the highest mean, as ∫ P(it is below x, another above x) dx.</summary>
    public double LeaderRegret(int leader)
    {
        int leaderRow = Arms.FindIndex(arm => arm.Arm == leader);
        var integrand = new double[grid.Length];
        for (int row = 0; row < rates.Length; row++)
        {
            if (row == leaderRow)
                continue;
            grid.WriteAbove(row, scratch);
            TensorPrimitives.MultiplyAdd(integrand, grid.Below(row), scratch, integrand);
        }

        for (int node = 0; node < integrand.Length; node++)
            integrand[node] *= grid.Range.Axis.SlopeAt(grid.Range.Origin + grid.Positions[node]);
        if (leaderRow < 0)
            return TensorPrimitives.Dot<double>(integrand, grid.Weights);

        TensorPrimitives.Multiply(integrand, grid.Below(leaderRow), integrand);
        var (_, density, mode, _) = Arms[leaderRow];
        double beforeStart = density.TailsAt(grid.Range.Start - mode).Shortfall;
        return beforeStart + TensorPrimitives.Dot<double>(integrand, grid.Weights);
    }
}
