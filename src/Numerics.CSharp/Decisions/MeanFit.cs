namespace R2Bandit.Decisions;

/// <summary>Numeric rewards, whose effects add up on the scale of the mean.</summary>
internal sealed class MeanFit : PeriodFit
{
    /// <summary>Tuned: the excess kurtosis of one sale, for log-normal amounts with σ near 0.75.</summary>
    private const double SaleKurtosis = 10;

    private readonly PeriodNoise within;
    private readonly double[] allowances;

    public MeanFit(PeriodTable table)
        : base(table)
    {
        within = new PeriodNoise(table);
        allowances = Array.ConvertAll(within.Arms, within.Noise.Allowance);
        foreach (var (at, cell) in table.Cells.Index())
        {
            Values[at] = cell.Data.Mean;
            Weights[at] = cell.Data.Trials / (allowances[cell.Arm] * within.OfCell(cell));
        }

        Effects = new TwoWayFit(table, Values, Weights);
    }

    public RewardNoise Noise => within.Noise;

    public override double NoiseFreedom =>
        Table.Cells.Sum(cell => cell.Data.Values - 1.0) is var freedom and >= RewardNoise.FewObservations ? freedom : 0;

    public override double Kurtosis(int cell)
    {
        var (arm, trials) = (Table.Arms[Table.Cells[cell].Arm], Table.Cells[cell].Data.Trials);
        return SaleKurtosis / (trials * ((double)(arm.NonZero ?? arm.Trials) / arm.Trials));
    }

    protected override double AverageLevel(TwoWayFit effects) =>
        Table.Arms.Select((arm, index) => arm.Trials * (arm.Mean - effects.ArmEffects[index])).Sum()
        / Table.Arms.Sum(arm => (double)arm.Trials);

    protected override Evidence Worth(int arm, double value, double variance)
    {
        double noise = allowances[arm] * within.OfArm(arm);
        return new Evidence(noise / variance, value, noise);
    }
}
