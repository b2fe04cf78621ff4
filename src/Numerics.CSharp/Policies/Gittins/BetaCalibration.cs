using System.Buffers;
using System.Numerics;

namespace R2Bandit.Policies;

/// <summary>
/// A Beta arm's best reward per pull over all stopping rules, which is its Gittins index. Each pass finds the best rule
/// against a trial rate, and takes that rule's own rate as the next trial: this is Newton's method, and it rises to the
/// index in a few passes.
/// </summary>
internal static class BetaCalibration
{
    /// <summary>With no discount, and so many rounds left.</summary>
    public static double ForHorizon(double alpha, double beta, int rounds) => Discounted(alpha, beta, 1, rounds);

    /// <summary>Learning ends after as many pulls as the depth. With a discount of 1, so does play.</summary>
    public static double Discounted(double alpha, double beta, double discount, int depth)
    {
        double[] gains = ArrayPool<double>.Shared.Rent(depth + 2 + Lanes.Most);
        double[] pulls = ArrayPool<double>.Shared.Rent(depth + 2 + Lanes.Most);
        double mean = alpha / (alpha + beta);
        double rate = mean, step;
        do
        {
            step = Improvement(new Arm(alpha, alpha + beta, rate, depth, discount), gains, pulls);
            rate += step;
        }
        while (step > 1e-5 * (rate - mean) && step > 1e-15 * rate);

        ArrayPool<double>.Shared.Return(gains);
        ArrayPool<double>.Shared.Return(pulls);
        return rate;
    }

    /// <summary>The best rule's discounted gain over the trial rate, for each discounted pull.</summary>
    private static double Improvement(Arm arm, double[] gains, double[] pulls)
    {
        // Both arrays are indexed by wins. From `low` to `high` they hold the next level: below that it has stopped.
        int low = Math.Clamp((int)Math.Floor(arm.BreakEvenWins(arm.Depth)), 0, arm.Depth + 1);
        int high = low - 1;
        for (int level = arm.Depth - 1; level >= 0; level--)
        {
            int top = Math.Clamp((int)Math.Ceiling(arm.SafeWins(level)), 0, level);
            double ahead = arm.RoundsAhead(level + 1);
            for (int wins = high + 1; wins <= top + 1; wins++)
            {
                gains[wins] = Math.Max(0, arm.Mean(level + 1, wins) - arm.Rate) * ahead;
                pulls[wins] = gains[wins] > 0 ? ahead : 0;
            }

            if (low > 0)
                (gains[low - 1], pulls[low - 1]) = (0, 0);
            (low, high) = (Math.Max(0, low - 1), top);
            StepBack(arm, level, low, high, gains, pulls);
            while (low <= high && gains[low] == 0)
                low++;
        }

        return low == 0 ? gains[0] / pulls[0] : 0;
    }

    [MethodImpl(Lanes.Hot)]
    private static void StepBack(Arm arm, int level, int low, int high, double[] gains, double[] pulls)
    {
        var (perWin, discount) = (1 / (arm.Count + level), arm.Discount);
        for (int wins = low; wins <= high; wins += Vector<double>.Count)
        {
            var mean = (new Vector<double>(arm.Alpha + wins) + Vector<double>.Indices) * perWin;
            var gain = mean - new Vector<double>(arm.Rate) + discount * Average(gains, wins, mean);
            var pulled = Vector<double>.One + discount * Average(pulls, wins, mean);
            var goesOn = Vector.AsVectorDouble(Vector.GreaterThan(gain, Vector<double>.Zero));
            (gain & goesOn).CopyTo(gains, wins);
            (pulled & goesOn).CopyTo(pulls, wins);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector<double> Average(double[] next, int wins, Vector<double> mean)
    {
        var afterLoss = new Vector<double>(next, wins);
        return afterLoss + mean * (new Vector<double>(next, wins + 1) - afterLoss);
    }

    private readonly record struct Arm(double Alpha, double Count, double Rate, int Depth, double Discount)
    {
        /// <summary>The discounted number of rounds from a level on.</summary>
        public double RoundsAhead(int level) => Discount == 1 ? Depth - level : 1 / (1 - Discount);

        public double Mean(int level, int wins) => (Alpha + wins) / (Count + level);

        public double BreakEvenWins(int level) => Rate * (Count + level) - Alpha;

        /// <summary>With more wins the mean falls back to the rate with a chance under e^−18 (Azuma's bound).</summary>
        public double SafeWins(int level) => BreakEvenWins(level) + 3 * Math.Sqrt(Math.Min(Count + level, Depth)) + 1;
    }
}
