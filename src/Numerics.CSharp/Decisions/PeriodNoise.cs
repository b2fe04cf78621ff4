namespace R2Bandit.Decisions;

/// <summary>The variance of one numeric reward within a period, free of the base rate's movement.</summary>
internal sealed class PeriodNoise
{
    /// <summary>Tuned. A cell's own variance counts as much as its arm's once it rests on this many values.</summary>
    private const double ArmWeight = 100;

    /// <summary>Data that fit the model exactly keep this much of their variance, so weights stay finite.</summary>
    private const double LeastResidual = 1e-12;

    private readonly double[] estimates;

    public PeriodNoise(PeriodTable table)
    {
        var cells = table.Cells;
        var fit = new TwoWayFit(
            table, [.. cells.Select(cell => cell.Data.Mean)], [.. cells.Select(cell => (double)cell.Data.Trials)]);
        double squares = cells.Sum(
            cell => cell.Data.SumOfSquares + cell.Data.Trials * Math.Pow(cell.Data.Mean - fit.Fitted(cell), 2));
        Freedom = cells.Sum(cell => (double)cell.Data.Values) - table.Arms.Length - table.PeriodFreedom;
        double residual = Math.Max(squares / Freedom, LeastResidual * new RewardNoise(table.Arms).Shared);

        var byArm = cells.ToLookup(cell => cell.Arm, cell => cell.Data);
        Arms = Freedom < 1 ? table.Arms : [.. table.Arms.Select((arm, index) => Within(arm, byArm[index], residual))];
        Noise = new RewardNoise(Arms);
        estimates = Array.ConvertAll(Arms, Noise.Estimate);
    }

    /// <summary>The table's arms, each with its sd within periods.</summary>
    public ArmData[] Arms { get; }

    public RewardNoise Noise { get; }

    /// <summary>The degrees of freedom that the arm and period effects leave.</summary>
    public double Freedom { get; }

    public double OfArm(int arm) => estimates[arm];

    /// <summary>A season that lifts the mean often lifts the spread, so a large cell uses its own.</summary>
    public double OfCell(PeriodCell cell)
    {
        double own = cell.Data.InformativeValues - 1;
        return own < 1 || cell.Data.Totals is not null
            ? estimates[cell.Arm]
            : (own * cell.Data.Variance + ArmWeight * estimates[cell.Arm]) / (own + ArmWeight);
    }

    /// <summary>An arm with few values in each cell has no sd of its own, and takes the whole fit's.</summary>
    private ArmData Within(ArmData arm, IEnumerable<ArmData> cells, double residual)
    {
        double freedom = cells.Sum(cell => cell.Values - 1.0);
        return freedom >= RewardNoise.FewObservations
            ? arm.WithSpread(Math.Sqrt(cells.Sum(cell => cell.SumOfSquares) / freedom), arm.Totals)
            : arm.WithSpread(Math.Sqrt(residual), (long)Freedom + 1);
    }
}
