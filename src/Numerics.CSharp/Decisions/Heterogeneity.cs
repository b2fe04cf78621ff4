namespace R2Bandit.Decisions;

/// <summary>
/// Cochran's Q: how much the differences between arms change from period to period, beside what chance would do. Each
/// segment has a fit of its own, so differences between segments do not count.
/// </summary>
internal sealed class Heterogeneity
{
    /// <summary>The level of the test. Tuned: the weekly-loop study guards the cost of false alarms.</summary>
    private const double Level = 0.003;

    /// <summary>Tuned. A cell with more excess kurtosis expects under half an event, and is not tested.</summary>
    private const double MostKurtosis = 2;

    private readonly double noiseFreedom = double.PositiveInfinity;
    private double q;
    private double freedom;
    private int periods;

    // What cells with few events add to the variance of Q, and what a unit of swing adds to its mean.
    private double extraVariance;
    private double sensitivity;

    public Heterogeneity(IEnumerable<PeriodFit> fits)
    {
        foreach (var fit in fits.Where(fit => fit.NoiseFreedom > 0))
        {
            noiseFreedom = Math.Min(noiseFreedom, fit.NoiseFreedom);
            Add(fit);
        }
    }

    /// <summary>By Satterthwaite's approximation: a scaled χ² with the mean and the variance of Q.</summary>
    public bool IsSignificant => 1 + extraVariance / (2 * freedom) is var scale
        && freedom > 0.5 && SamplingLaws.ChiSquaredTail(q / scale, freedom / scale, noiseFreedom) < Level;

    /// <summary>How many times as much the differences vary as they should.</summary>
    public double Dispersion => q / freedom;

    /// <summary>DerSimonian and Laird's estimate of the variance of an arm's effect between periods.</summary>
    public double Swing => (q - freedom) / sensitivity;

    /// <summary>The degrees of freedom behind that estimate. It may be one arm alone that swings.</summary>
    public double SwingFreedom => Math.Min(freedom, periods - 1);

    private void Add(PeriodFit fit)
    {
        var table = fit.Table;
        var arms = new (double All, double Tested, double Own, double OwnSquares)[table.Arms.Length];
        int first = 0, testedPeriods = 0;
        foreach (var cells in table.Periods)
        {
            var places = Enumerable.Range(first, cells.Length);
            int[] tested = [.. places.Where(at => fit.Kurtosis(at) <= MostKurtosis)];
            first += cells.Length;
            foreach (int at in places.Where(_ => cells.Length > 1))
                arms[table.Cells[at].Arm].All += fit.Weights[at];
            if (tested.Length < 2)
                continue;

            double Residual(int at) => fit.Values[at] - fit.Effects.Fitted(table.Cells[at]);
            double weight = tested.Sum(at => fit.Weights[at]), trials = cells.Sum(cell => (double)cell.Data.Trials);
            double center = tested.Sum(at => fit.Weights[at] * Residual(at)) / weight;
            // Mantel and Haenszel's factor, without which many small periods would add up to an alarm.
            q += (trials - 1) / trials * tested.Sum(at => fit.Weights[at] * Math.Pow(Residual(at) - center, 2));
            (freedom, testedPeriods) = (freedom + tested.Length - 1, testedPeriods + 1);
            foreach (int at in tested)
            {
                double free = 1 - fit.Weights[at] / weight, own = free * fit.Weights[at];
                extraVariance += fit.Kurtosis(at) * free * free;
                ref var arm = ref arms[table.Cells[at].Arm];
                arm = (arm.All, arm.Tested + fit.Weights[at], arm.Own + own, arm.OwnSquares + own * own);
            }
        }

        // An arm's effect takes up one degree of freedom, shared between its tested cells and the others.
        var seen = Array.FindAll(arms, arm => arm.Tested > 0);
        freedom -= seen.Sum(arm => arm.Tested / arm.All) * Math.Max(0, seen.Length - 1) / Math.Max(1, seen.Length);
        sensitivity += seen.Sum(arm => arm.Own - arm.OwnSquares / arm.Own);
        periods = Math.Max(periods, testedPeriods);
    }
}
