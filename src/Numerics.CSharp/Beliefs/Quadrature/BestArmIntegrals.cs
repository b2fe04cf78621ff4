using System.Numerics.Tensors;

namespace R2Bandit;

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
    private readonly double[] chances;
    private readonly double[] overlaps;
    private readonly double[] spreads;
    private readonly double[] factors;

    public BestArmIntegrals(PosteriorGrid grid)
    {
        this.grid = grid;
        int rows = grid.Contest.Contenders.Count;
        (measure, scratch) = (new double[grid.Length], new double[grid.Length]);
        (chances, overlaps, spreads) = (new double[rows], new double[rows], new double[rows]);
        factors = new double[rows];
        rates = new double[rows][];
        for (int row = 0; row < rows; row++)
        {
            rates[row] = new double[grid.Length];
            Refresh(row);
        }
    }

    /// <summary>The probability that the best arm is a known one.</summary>
    public double KnownChance { get; private set; }

    private List<Contender> Contenders => grid.Contest.Contenders;

    /// <summary>Takes note that a row of the grid has changed.</summary>
    public void Refresh(int row) => TensorPrimitives.Divide(grid.Density(row), grid.Below(row), rates[row]);

    /// <summary>Writes each arm's chance of being best, and returns their sum: 1, up to the quadrature error.</summary>
    public double WriteChances(ReadOnlySpan<Belief> arms, Span<double> probabilityBest)
    {
        measure.AsSpan().Fill(1);
        for (int row = 0; row < rates.Length; row++)
            TensorPrimitives.Multiply(measure, grid.Below(row), measure);
        KnownChance = !grid.Contest.StartsAtKnownArm ? 0 : rates.Length == 0 ? 1 : measure[0];
        TensorPrimitives.Multiply(measure, grid.Weights, measure);

        ShareAmongBestKnown(arms, KnownChance, probabilityBest);
        for (int row = 0; row < rates.Length; row++)
            probabilityBest[Contenders[row].Arm] = chances[row] = TensorPrimitives.Dot<double>(rates[row], measure);
        return TensorPrimitives.Sum<double>(probabilityBest);
    }

    /// <summary>
    /// After <see cref="WriteChances"/>, writes Var E[θₖ | best arm] = Σᵢ Cov(θₖ, 1{i is best})² / P(i is best).
    /// Returns Σₖ Cov(θₖ, 1{k is best}), which is the regret of Thompson Sampling.
    /// </summary>
    public double WriteInformation(ReadOnlySpan<Belief> arms, Span<double> information)
    {
        for (int row = 0; row < rates.Length; row++)
        {
            (overlaps[row], spreads[row], factors[row]) = (0, 0, Bump.SteinFactor(arms[Contenders[row].Arm]));
            AddRival(row, KnownChance * rates[row][0], KnownChance);
            TensorPrimitives.Multiply(rates[row], measure, scratch);
            for (int other = 0; other < row; other++)
            {
                double overlap = TensorPrimitives.Dot<double>(scratch, rates[other]);
                AddRival(row, overlap, chances[other]);
                AddRival(other, overlap, chances[row]);
            }
        }

        information.Clear();
        double thompsonRegret = 0;
        for (int row = 0; row < rates.Length; row++)
        {
            // The covariances with all the events sum to 0, which gives the arm's covariance with its own.
            double own = factors[row] * overlaps[row];
            information[Contenders[row].Arm] = spreads[row] + SquareOver(own, chances[row]);
            thompsonRegret += own;
        }

        return thompsonRegret;
    }

    /// <summary>E max θ − E θ for the arm with the highest mean, as ∫ P(it is below x and another is above x) dx.</summary>
    public double LeaderRegret(int leader)
    {
        int leaderRow = Contenders.FindIndex(arm => arm.Arm == leader);
        var integrand = new double[grid.Length];
        for (int row = 0; row < rates.Length; row++)
        {
            if (row == leaderRow)
                continue;
            grid.WriteAbove(row, scratch);
            TensorPrimitives.MultiplyAdd(integrand, grid.Below(row), scratch, integrand);
        }

        for (int node = 0; grid.Contest.IsLogOdds && node < integrand.Length; node++)
            integrand[node] *= Elementary.LogisticSlope(grid.Contest.Origin + grid.Positions[node]);
        if (leaderRow < 0)
            return TensorPrimitives.Dot<double>(integrand, grid.Weights);

        TensorPrimitives.Multiply(integrand, grid.Below(leaderRow), integrand);
        var (_, bump, mode, _) = Contenders[leaderRow];
        return TensorPrimitives.Dot<double>(integrand, grid.Weights) + bump.TailsAt(grid.Contest.Start - mode).Shortfall;
    }

    /// <summary>Writes 0 for every arm but the known ones with the highest mean, which split the chance evenly.</summary>
    public static void ShareAmongBestKnown(ReadOnlySpan<Belief> arms, double chance, Span<double> probabilityBest)
    {
        var (best, ties) = (double.NegativeInfinity, 0);
        foreach (ref readonly var arm in arms)
        {
            if (arm.IsKnown && arm.Mean >= best)
                (best, ties) = (arm.Mean, arm.Mean == best ? ties + 1 : 1);
        }

        for (int arm = 0; arm < arms.Length; arm++)
            probabilityBest[arm] = arms[arm].IsKnown && arms[arm].Mean == best ? chance / ties : 0;
    }

    // Dividing first keeps the square of a tiny covariance from underflowing.
    private static double SquareOver(double covariance, double chance) =>
        chance > 0 ? covariance / chance * covariance : 0;

    private void AddRival(int row, double overlap, double rivalChance)
    {
        overlaps[row] += overlap;
        spreads[row] += SquareOver(factors[row] * overlap, rivalChance);
    }
}
