using MathNet.Numerics;

namespace R2Bandit.Decisions;

/// <summary>The canonical link of a generalised linear model: its scale, and what a value on it means.</summary>
/// <param name="Value">The value of a mean.</param>
/// <param name="Mean">The mean of a value.</param>
/// <param name="Rest">A reward's variance over its mean, at a value.</param>
/// <param name="PaddedTrials">The trials that come with each padded event: with its failure, or none.</param>
internal sealed record Link(
    Func<double, double> Value, Func<double, double> Mean, Func<double, double> Rest, double PaddedTrials)
{
    public static Link Logit { get; } =
        new(SpecialFunctions.Logit, SpecialFunctions.Logistic, value => SpecialFunctions.Logistic(-value), 2);

    public static Link Log { get; } = new(Math.Log, Math.Exp, _ => 1, 0);
}

/// <summary>Rates of events, by iteratively reweighted least squares: logistic or Poisson regression.</summary>
internal sealed class RateFit : PeriodFit
{
    /// <summary>Each arm gets this much of an event in the fit, so that no effect is infinite.</summary>
    private const double Padding = 0.5;

    // Newton's method: a cell's value moves by at most LongestStep at a time, until all move by less than Settled.
    private const double LongestStep = 2;
    private const double Settled = 1e-9;
    private const int MostSteps = 100;

    private readonly Link link;
    private readonly bool hasSettled;

    public RateFit(PeriodTable table, Link link, CancellationToken stop)
        : base(table)
    {
        this.link = link;
        var counts = Array.ConvertAll(
            table.Cells, cell => Padded(cell.Data, Padding * cell.Data.Trials / table.Arms[cell.Arm].Trials));
        double[] fitted = Array.ConvertAll(
            counts, count => link.Value((count.Events + Padding) / (count.Trials + link.PaddedTrials * Padding)));
        for (int step = 0; step < MostSteps && !hasSettled; step++)
        {
            stop.ThrowIfCancellationRequested();
            foreach (var (cell, (events, trials)) in counts.Index())
            {
                var (mean, rest) = (link.Mean(fitted[cell]), link.Rest(fitted[cell]));
                Weights[cell] = trials * mean * rest;
                // Near a rate of 1, only the failures keep their digits.
                double surplus = rest < 0.5 ? trials * rest - (trials - events) : events - trials * mean;
                Values[cell] = fitted[cell] + surplus / Weights[cell];
            }

            var effects = Effects = new TwoWayFit(table, Values, Weights);
            double longest = table.Cells.Select((cell, at) => Math.Abs(effects.Fitted(cell) - fitted[at])).Max();
            hasSettled = longest < Settled;
            foreach (var (at, cell) in table.Cells.Index())
                fitted[at] += (effects.Fitted(cell) - fitted[at]) * Math.Min(1, LongestStep / longest);
        }
    }

    public override double Kurtosis(int cell) => 1 / Weights[cell];

    protected override double AverageLevel(TwoWayFit effects)
    {
        if (!hasSettled)
            throw new BanditInputException("The arm and period effects do not settle. Use longer periods.");
        double Surplus(double level) => Table.Arms.Select((arm, index) => Padded(arm, Padding) is var (events, trials)
            ? trials * link.Mean(effects.ArmEffects[index] + level) - events
            : 0).Sum();

        var (low, high) = (-1.0, 1.0);
        while (Surplus(low) > 0 || Surplus(high) < 0)
            (low, high) = (2 * low, 2 * high);
        while (high - low > Settled * Math.Max(1, Math.Abs(low) / 1e3))
            (low, high) = Surplus((low + high) / 2) < 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return low;
    }

    /// <summary>The value of n rewards has the variance 1 / (n · mean · rest). The padding comes off.</summary>
    protected override Evidence Worth(int arm, double value, double variance)
    {
        double padded = 1 / (variance * link.Mean(value) * link.Rest(value));
        double events = Math.Max(0, padded * link.Mean(value) - Padding);
        double trials = link.PaddedTrials == 0 ? padded : events + Math.Max(0, padded * link.Rest(value) - Padding);
        return new Evidence(trials, trials > 0 ? events / trials : 0);
    }

    private (double Events, double Trials) Padded(ArmData data, double padding) =>
        (data.Sum + padding, data.Trials + link.PaddedTrials * padding);
}
