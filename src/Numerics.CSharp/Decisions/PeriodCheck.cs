using R2Bandit.Decisions;

namespace R2Bandit;

/// <summary>
/// Whether data from several periods may be added up. If the base rate moves and the split moves too, the totals
/// compare periods and not arms.
/// </summary>
public sealed class PeriodCheck
{
    // The levels of the tests. Tuned: the weekly-loop study guards both the wrong winners and the cost of false alarms.
    private const double SplitLevel = 0.001;
    private const double BaseRateLevel = 0.003;

    private readonly PeriodTable table;
    private readonly Func<ArmData, double>? knownVariance;
    private readonly Lazy<bool> isConfounded;

    // For each arm, Σ over periods of its trials times the period's mean distance from the arms' own means. This is
    // what the periods add to its total, and chance explains it if either the split or the base rate stands still.
    private readonly double[] gains;
    private readonly double[] periodTrials;
    private readonly double[] periodLevels;

    internal PeriodCheck(PeriodTable table, Func<ArmData, double>? knownVariance = null)
    {
        this.table = table;
        this.knownVariance =
            knownVariance ?? (table.Arms.All(arm => arm.Successes is not null) ? BernoulliVariance : null);
        periodTrials = Array.ConvertAll(table.Periods, cells => cells.Sum(cell => (double)cell.Data.Trials));
        periodLevels = Array.ConvertAll(
            table.Periods, cells => cells.Sum(cell => cell.Data.Trials / periodTrials[cell.Period] * Excess(cell)));
        gains = new double[table.Arms.Length];
        foreach (var cell in table.Cells)
            gains[cell.Arm] += cell.Data.Trials * periodLevels[cell.Period];

        UnlinkedArms = [.. table.Groups.Skip(1).SelectMany(group => group).Order().Select(arm => table.Arms[arm].Name)];
        isConfounded = new(() => table.Arms.Length > 1 && table.PeriodFreedom > 0 && SplitMoves() && BaseRateMoves());
    }

    /// <summary>Whether both the split and the base rate move from period to period by more than chance.</summary>
    public bool IsConfounded => isConfounded.Value;

    /// <summary>
    /// The arms that share no period with the rest, even through other arms. No data can tell their effects from those
    /// of their periods.
    /// </summary>
    public IReadOnlyList<string> UnlinkedArms { get; }

    internal PeriodTable Table => table;

    /// <summary>Examines arms that were made by <see cref="ArmData.FromPeriods"/>.</summary>
    public static PeriodCheck Of(IReadOnlyList<ArmData> arms)
    {
        ArgumentNullException.ThrowIfNull(arms);
        return new PeriodCheck(new PeriodTable(arms));
    }

    private static double BernoulliVariance(ArmData arm)
    {
        double rate = (arm.Sum + 0.5) / (arm.Trials + 1);
        return rate * (1 - rate);
    }

    private double Excess(PeriodCell cell) => cell.Data.Mean - table.Arms[cell.Arm].Mean;

    /// <summary>Pearson's test of the table of trials, then the arms' gains against a split that is fixed.</summary>
    private bool SplitMoves()
    {
        double all = periodTrials.Sum();
        double Expected(PeriodCell cell) => table.Arms[cell.Arm].Trials / all * periodTrials[cell.Period];
        double inEmptyCells = all - table.Cells.Sum(Expected);
        double pearson = inEmptyCells
            + table.Cells.Sum(cell => Math.Pow(cell.Data.Trials - Expected(cell), 2) / Expected(cell));
        if (SamplingLaws.ChiSquaredTail(pearson, (table.Arms.Length - 1.0) * (table.Periods.Length - 1)) < SplitLevel)
            return true;

        double movement = periodTrials.Zip(periodLevels, (trials, level) => trials * level * level).Sum();
        double[] variances = Array.ConvertAll(table.Arms, arm => arm.Trials / all * (1 - arm.Trials / all) * movement);
        return LeastTailOfGains(variances, double.PositiveInfinity) < SplitLevel;
    }

    /// <summary>
    /// The test of period effects given arm effects, then the gains against a base rate that is flat.
    /// </summary>
    private bool BaseRateMoves()
    {
        var numeric = knownVariance is null ? new PeriodNoise(table) : null;
        double[] noise = [.. table.Arms.Select((arm, index) => numeric?.OfArm(index) ?? knownVariance!(arm))];
        double noiseFreedom = numeric?.Freedom ?? double.PositiveInfinity;
        double[] weights = Array.ConvertAll(table.Cells, cell => cell.Data.Trials / noise[cell.Arm]);
        var fit = new TwoWayFit(table, Array.ConvertAll(table.Cells, Excess), weights);
        double explained = table.Cells.Zip(weights, (cell, weight) => weight * Math.Pow(fit.Fitted(cell), 2)).Sum();
        return SamplingLaws.ChiSquaredTail(explained, table.PeriodFreedom, noiseFreedom) < BaseRateLevel
            || LeastTailOfGains(GainVariances(noise), noiseFreedom) < BaseRateLevel;
    }

    /// <summary>
    /// Over many periods, the general tests can miss a slow trend that is enough to crown the wrong arm. This one looks
    /// only at what would, and allows for looking at each arm. Two arms' gains are the same but for sign.
    /// </summary>
    private double LeastTailOfGains(double[] variances, double noiseFreedom)
    {
        double TailOf(double gain, double variance) =>
            variance > 0 ? SamplingLaws.ChiSquaredTail(gain * gain / variance, 1, noiseFreedom) : 1;
        return (gains.Length == 2 ? 1 : gains.Length) * gains.Zip(variances, TailOf).Min();
    }

    /// <summary>
    /// An arm's gain weighs each reward by the arm's share of that reward's period, less the mean share.
    /// </summary>
    private double[] GainVariances(double[] noise)
    {
        int arms = table.Arms.Length;
        var (variances, shareSums) = (new double[arms], new double[arms, arms]);
        foreach (var cell in table.Cells)
        {
            double share = cell.Data.Trials / periodTrials[cell.Period];
            foreach (var other in table.Periods[cell.Period])
            {
                variances[cell.Arm] += noise[other.Arm] * other.Data.Trials * share * share;
                shareSums[cell.Arm, other.Arm] += other.Data.Trials * share;
            }
        }

        for (int arm = 0; arm < arms; arm++)
        {
            for (int other = 0; other < arms; other++)
                variances[arm] -= noise[other] * Math.Pow(shareSums[arm, other], 2) / table.Arms[other].Trials;
        }

        return variances;
    }
}
