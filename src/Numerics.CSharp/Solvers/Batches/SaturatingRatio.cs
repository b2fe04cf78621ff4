using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Solvers;

/// <summary>
/// Minimises r² / G over mixes q, with r = Σ q·regret and G = Σ q·gain / (1 + q·saturation). G is strictly concave, so
/// the minimiser is unique, may use every arm, and gives equal arms equal shares without a tie rule.
/// </summary>
/// <remarks>
/// At a given price of regret, the mix with the most G − price·r is a water filling: every arm in use has the same
/// marginal gain net of its regret, the level. The minimiser is that mix at the price 2G / r.
/// </remarks>
internal sealed class SaturatingRatio
{
    // A share is a difference over its saturation, so a smaller saturation would magnify rounding more than it matters.
    private const double LeastSaturation = 1e-7;

    // Lets a known leader, which has no gain, take what the others leave by the same formula.
    private const double LeastLeaderGain = 1e-150;

    // Beside a leader whose regret is below this part of another arm's, that arm's share is 0 to every digit.
    private const double Negligible = 1e-150;

    private const int MostSteps = 200;

    private readonly double[] extraRegrets;
    private readonly double[] gains;
    private readonly double[] saturations;
    private readonly double[] shares;

    /// <summary>Scales the least regret and the largest gain to 1, which leaves the minimiser where it is.</summary>
    private SaturatingRatio(double[] regrets, double[] gains, double[] saturations)
    {
        var (leastRegret, largestGain) = (regrets.Min(), gains.Max());
        extraRegrets = Array.ConvertAll(regrets, regret => Ties.Tied(regret, leastRegret)
            ? 0
            : Math.Min((regret - leastRegret) / leastRegret, 1 / Negligible));
        this.gains = Array.ConvertAll(gains, gain => gain / largestGain);
        this.saturations = Array.ConvertAll(saturations, saturation => Math.Max(saturation, LeastSaturation));
        shares = new double[regrets.Length];
        for (int arm = 0; arm < shares.Length; arm++)
        {
            if (extraRegrets[arm] == 0)
                this.gains[arm] = Math.Max(this.gains[arm], LeastLeaderGain);
        }
    }

    public static void Minimize(double[] regrets, double[] gains, double[] saturations, Span<double> allocation)
    {
        if (regrets.Min() > 0 && gains.Max() > 0)
            new SaturatingRatio(regrets, gains, saturations).Solve().CopyTo(allocation);
        else
            Minimizer.Highest(Array.ConvertAll(regrets, regret => -regret), allocation);
    }

    private double[] Solve()
    {
        // r is at least 1 and G at most 1, so the price is below 2; the leaders alone bound it from below.
        int leader = Array.IndexOf(extraRegrets, 0);
        double lowest = Math.Log(gains[leader] / (1 + saturations[leader])) - Math.Log(1 + extraRegrets.Max());
        Brent.TryFindRoot(Overpricing, lowest, 1, accuracy: 1e-14, MostSteps, out double logPrice);
        Fill(Math.Exp(logPrice));
        return shares;
    }

    /// <summary>log(price / (2G / r)) for the best mix at that price.</summary>
    private double Overpricing(double logPrice)
    {
        Fill(Math.Exp(logPrice));
        double gain = 0;
        for (int arm = 0; arm < shares.Length; arm++)
            gain += shares[arm] * gains[arm] / (1 + shares[arm] * saturations[arm]);
        return logPrice + Math.Log(1 + TensorPrimitives.Dot(shares, extraRegrets)) - Math.Log(2 * gain);
    }

    /// <summary>The total share is convex in the level, so Newton's method rises to the root from below.</summary>
    private void Fill(double price)
    {
        double level = 0;
        for (int arm = 0; arm < shares.Length; arm++)
        {
            double crowding = 1 + saturations[arm];
            level = Math.Max(level, gains[arm] / (crowding * crowding) - price * extraRegrets[arm]);
        }

        for (int step = 0; step < MostSteps; step++)
        {
            var (total, slope) = SharesAt(price, level);
            double next = level + (total - 1) / slope;
            if (!(next > level) || total - 1 < 1e-14)
                break;
            level = next;
        }

        TensorPrimitives.Divide(shares, TensorPrimitives.Sum(shares), shares);
    }

    /// <summary>Sets the shares at a level; returns their total, and how fast it falls as the level rises.</summary>
    private (double Total, double Slope) SharesAt(double price, double level)
    {
        double total = 0, slope = 0;
        for (int arm = 0; arm < shares.Length; arm++)
        {
            double marginalGain = level + price * extraRegrets[arm];
            double crowding = Math.Sqrt(gains[arm] / marginalGain);
            shares[arm] = Math.Max(0, crowding - 1) / saturations[arm];
            total += shares[arm];
            slope += crowding > 1 ? crowding / (2 * marginalGain * saturations[arm]) : 0;
        }

        return (total, slope);
    }
}
