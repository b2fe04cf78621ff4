using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;

namespace R2Bandit.Policies;

/// <summary>
/// Gittins indices of Beta beliefs, at most 1e-6 too low. The index is the best discounted reward per discounted
/// pull over all stopping rules. Each pass finds the best rule against a trial rate, and takes that rule's own rate
/// as the next trial: this is Newton's method, and it rises to the index in a few passes.
/// </summary>
internal sealed class BetaGittins(double discount)
{
    private const double Accuracy = 1e-6;
    private const int MostCached = 1 << 20;

    private readonly ConcurrentDictionary<(double, double), double> cache = new();
    private int cached;

    public double Index(double alpha, double beta)
    {
        if (cache.TryGetValue((alpha, beta), out double index))
            return index;
        GittinsAllocator.RequireDiscount(discount, Limits.BetaDiscount, "Beta");
        index = Calibrate(alpha, beta);
        if (cached < MostCached && cache.TryAdd((alpha, beta), index))
            Interlocked.Increment(ref cached);
        return index;
    }

    private double Calibrate(double alpha, double beta)
    {
        int depth = Depth(alpha + beta);
        double[] gains = ArrayPool<double>.Shared.Rent(depth + 2 + Lanes.Most);
        double[] pulls = ArrayPool<double>.Shared.Rent(depth + 2 + Lanes.Most);
        double mean = alpha / (alpha + beta);
        double rate = mean, step;
        do
        {
            step = Improvement(new Arm(alpha, alpha + beta, rate, depth), gains, pulls);
            rate += step;
        }
        while (step > 1e-5 * (rate - mean) && step > 1e-15 * rate);

        ArrayPool<double>.Shared.Return(gains);
        ArrayPool<double>.Shared.Return(pulls);
        return rate;
    }

    /// <summary>Ending learning after H pulls costs the index at most γᴴ / (1 − γᴴ) times half the sd left.</summary>
    private int Depth(double count)
    {
        double deviationLeft = 0.5 / Math.Sqrt(count + 1 / (1 - discount));
        double weight = Math.Min(1e-3, Accuracy / deviationLeft);
        return Math.Max(2, (int)Math.Ceiling(Math.Log(weight) / Math.Log(discount)));
    }

    /// <summary>The best rule's discounted gain over the trial rate, for each discounted pull.</summary>
    private double Improvement(Arm arm, double[] gains, double[] pulls)
    {
        // Both arrays are indexed by wins. From `low` to `high` they hold the next level: below that it has stopped.
        int low = Math.Clamp((int)Math.Floor(arm.BreakEvenWins(arm.Depth)), 0, arm.Depth + 1);
        int high = low - 1;
        for (int level = arm.Depth - 1; level >= 0; level--)
        {
            int top = Math.Clamp((int)Math.Ceiling(arm.SafeWins(level)), 0, level);
            for (int wins = high + 1; wins <= top + 1; wins++)
            {
                gains[wins] = Math.Max(0, arm.Mean(level + 1, wins) - arm.Rate) / (1 - discount);
                pulls[wins] = gains[wins] > 0 ? 1 / (1 - discount) : 0;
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
    private void StepBack(Arm arm, int level, int low, int high, double[] gains, double[] pulls)
    {
        double perWin = 1 / (arm.Count + level);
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

    private readonly record struct Arm(double Alpha, double Count, double Rate, int Depth)
    {
        public double Mean(int level, int wins) => (Alpha + wins) / (Count + level);

        public double BreakEvenWins(int level) => Rate * (Count + level) - Alpha;

        /// <summary>With more wins the mean falls back to the rate with a chance under e^−18 (Azuma's bound).</summary>
        public double SafeWins(int level) => BreakEvenWins(level) + 3 * Math.Sqrt(Math.Min(Count + level, Depth)) + 1;
    }
}
