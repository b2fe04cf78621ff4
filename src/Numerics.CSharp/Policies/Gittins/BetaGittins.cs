using System.Collections.Concurrent;

namespace R2Bandit.Policies;

/// <summary>Gittins indices of Beta beliefs, at most 1e-6 too low.</summary>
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
        GittinsPolicy.RequireDiscount(discount, Limits.BetaDiscount, "Beta");
        index = BetaCalibration.Discounted(alpha, beta, discount, Depth(alpha + beta));
        if (cached < MostCached && cache.TryAdd((alpha, beta), index))
            Interlocked.Increment(ref cached);
        return index;
    }

    /// <summary>Ending learning after H pulls costs the index at most γᴴ / (1 − γᴴ) times half the sd left.</summary>
    private int Depth(double count)
    {
        double deviationLeft = 0.5 / Math.Sqrt(count + 1 / (1 - discount));
        double weight = Math.Min(1e-3, Accuracy / deviationLeft);
        return Math.Max(2, (int)Math.Ceiling(Math.Log(weight) / Math.Log(discount)));
    }
}
