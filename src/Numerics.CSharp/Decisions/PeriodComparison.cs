using MathNet.Numerics;
using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>
/// Compares arms within periods. It fits an effect for each arm and each period, and restates each arm's data as the
/// evidence that one period at the average base rate would have given for the same differences between arms.
/// </summary>
internal static class PeriodComparison
{
    /// <summary>
    /// Each arm gets this much of a success and of a failure in the fit, so that no effect is infinite.
    /// </summary>
    private const double Padding = 0.5;

    // Newton's method: a cell's log odds move by at most LongestStep at a time, until they move by less than Settled.
    private const double LongestStep = 2;
    private const double Settled = 1e-9;
    private const int MostSteps = 100;

    /// <summary>Tuned. A note says when quasi-variances widen some difference's sd by more than this.</summary>
    private const double NotableWidening = 1.25;

    /// <summary>By logistic regression. The table's arms must all be linked.</summary>
    public static Dictionary<ArmData, Evidence> OfRates(PeriodTable table, List<string> notes, CancellationToken stop)
    {
        var (fit, weights) = Logistic(table, stop);
        double[] variances = Independent(table, fit, weights, notes);
        double level = AverageLevel(table, fit);
        return table.Arms.Select((arm, index) =>
        {
            // The log odds of s successes and f failures have variance 1/s + 1/f.
            double odds = Math.Exp(fit.ArmEffects[index] + level);
            double successes = Math.Max(0, (1 + odds) / variances[index] - Padding);
            double trials = successes + Math.Max(0, (1 + 1 / odds) / variances[index] - Padding);
            return (arm, new Evidence(trials, trials > 0 ? successes / trials : 0));
        }).ToDictionary();
    }

    /// <summary>By weighted least squares. The table's arms must all be linked.</summary>
    public static Dictionary<ArmData, Evidence> OfMeans(PeriodTable table, List<string> notes)
    {
        var within = new PeriodNoise(table);
        within.Noise.Explain(notes);
        double[] allowances = Array.ConvertAll(within.Arms, within.Noise.Allowance);
        double[] weights =
            Array.ConvertAll(table.Cells, cell => cell.Data.Trials / (allowances[cell.Arm] * within.OfCell(cell)));
        var fit = new TwoWayFit(table, Array.ConvertAll(table.Cells, cell => cell.Data.Mean), weights);
        double[] variances = Independent(table, fit, weights, notes);
        double level = table.Arms.Select((arm, index) => arm.Trials * (arm.Mean - fit.ArmEffects[index])).Sum()
            / table.Arms.Sum(arm => (double)arm.Trials);
        return table.Arms.Select((arm, index) =>
        {
            double noise = allowances[index] * within.OfArm(index);
            return (arm, new Evidence(noise / variances[index], fit.ArmEffects[index] + level, noise));
        }).ToDictionary();
    }

    private static (TwoWayFit Fit, double[] Weights) Logistic(PeriodTable table, CancellationToken stop)
    {
        (double Successes, double Failures)[] counts = Array.ConvertAll(table.Cells, cell =>
        {
            double padding = Padding * cell.Data.Trials / table.Arms[cell.Arm].Trials;
            double successes = cell.Data.FractionalSuccesses!.Value;
            return (successes + padding, cell.Data.Trials - successes + padding);
        });
        double[] logOdds =
            Array.ConvertAll(counts, count => Math.Log((count.Successes + 0.5) / (count.Failures + 0.5)));
        var (targets, weights) = (new double[counts.Length], new double[counts.Length]);
        for (int step = 1; ; step++)
        {
            stop.ThrowIfCancellationRequested();
            foreach (var (cell, (successes, failures)) in counts.Index())
            {
                var (rate, rest) =
                    (SpecialFunctions.Logistic(logOdds[cell]), SpecialFunctions.Logistic(-logOdds[cell]));
                weights[cell] = (successes + failures) * rate * rest;
                targets[cell] = logOdds[cell] + (successes * rest - failures * rate) / weights[cell];
            }

            var fit = new TwoWayFit(table, targets, weights);
            double[] moves = [.. table.Cells.Select((cell, at) => fit.Fitted(cell) - logOdds[at])];
            double longest = moves.Max(Math.Abs);
            if (longest < Settled)
                return (fit, weights);
            if (step == MostSteps)
                throw new BanditInputException("The arm and period effects do not settle. Use longer periods.");
            for (int cell = 0; cell < moves.Length; cell++)
                logOdds[cell] += moves[cell] * Math.Min(1, LongestStep / longest);
        }
    }

    /// <summary>The period effect at which the arms' trials would have had their actual number of successes.</summary>
    private static double AverageLevel(PeriodTable table, TwoWayFit fit)
    {
        double Surplus(double level) => table.Arms.Select((arm, index) =>
            (arm.Trials + 2 * Padding) * SpecialFunctions.Logistic(fit.ArmEffects[index] + level)
            - (arm.FractionalSuccesses!.Value + Padding)).Sum();
        var (low, high) = (fit.PeriodEffects.Min() - 1, fit.PeriodEffects.Max() + 1);
        while (high - low > Settled)
            (low, high) = Surplus((low + high) / 2) < 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return low;
    }

    private static double[] Independent(PeriodTable table, TwoWayFit fit, double[] weights, List<string> notes)
    {
        double[] information = new double[table.Arms.Length];
        foreach (var (cell, weight) in table.Cells.Zip(weights))
            information[cell.Arm] += weight;
        var (variances, widening) =
            QuasiVariances.Fit(fit.DifferenceVariances(), Array.ConvertAll(information, weight => 1 / weight));
        if (widening > NotableWidening)
        {
            notes.Add(
                "Some arms overlap little in time. To be safe, differences are taken as "
                + Invariant($"up to {widening:0.0} times as uncertain as they are."));
        }

        return variances;
    }
}
