using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>
/// An effect for each arm and each period, by weighted least squares on the scale where the two add up. It restates
/// each arm's data as the evidence that one period at the average base rate would have given for the same differences.
/// </summary>
internal abstract class PeriodFit(PeriodTable table)
{
    /// <summary>Tuned. A note says when quasi-variances widen some difference's sd by more than this.</summary>
    private const double NotableWidening = 1.25;

    public PeriodTable Table => table;

    /// <summary>Each cell's value on that scale, in the order of the table's cells.</summary>
    public double[] Values { get; } = new double[table.Cells.Length];

    /// <summary>The inverse of each value's variance.</summary>
    public double[] Weights { get; } = new double[table.Cells.Length];

    public TwoWayFit Effects { get; protected init; } = null!;

    /// <summary>The degrees of freedom behind the weights; 0 if they come from the fit's own residuals.</summary>
    public virtual double NoiseFreedom => double.PositiveInfinity;

    /// <summary>The excess kurtosis of a cell's value: large where it rests on a few events.</summary>
    public abstract double Kurtosis(int cell);

    /// <summary>The evidence of each of the table's arms, which must all be linked.</summary>
    /// <param name="swing">The variance of an arm's effect from period to period.</param>
    /// <param name="notes">Receives a caution if the arms overlap little.</param>
    public Dictionary<ArmData, Evidence> Restate(double swing, List<string> notes)
    {
        double[] weights = Array.ConvertAll(Weights, weight => weight / (1 + swing * weight));
        var effects = swing == 0 ? Effects : new TwoWayFit(table, Values, weights);
        double[] information = new double[table.Arms.Length];
        foreach (var (cell, weight) in table.Cells.Zip(weights))
            information[cell.Arm] += weight;
        var (variances, widening) =
            QuasiVariances.Fit(effects.DifferenceVariances(), Array.ConvertAll(information, weight => 1 / weight));
        if (widening > NotableWidening)
        {
            notes.Add(
                "Some arms overlap little in time. To be safe, differences are taken as "
                + Invariant($"up to {widening:0.0} times as uncertain as they are."));
        }

        double level = AverageLevel(effects);
        return table.Arms
            .Select((arm, index) => (arm, Worth(index, effects.ArmEffects[index] + level, variances[index])))
            .ToDictionary();
    }

    /// <summary>The period effect at which the arms' trials would have had their actual total.</summary>
    protected abstract double AverageLevel(TwoWayFit effects);

    /// <summary>The data that would give an arm this value, with this variance.</summary>
    protected abstract Evidence Worth(int arm, double value, double variance);
}
