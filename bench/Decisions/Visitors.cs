using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace R2Bandit.Benchmarks;

/// <summary>
/// One arm's queue of visitors. The n-th one does the same under every policy, which pairs the runs.
/// </summary>
internal sealed class Visitors(double rate, Random random)
{
    private long untilSuccess = Wait(rate, random);

    /// <summary>System.Random's streams are linear in their seeds, which ties the arms' rewards together.</summary>
    public static Xoshiro256StarStar Source(int seed) => new(seed, threadSafe: false);

    public int Successes(int pulls)
    {
        int successes = 0;
        for (untilSuccess -= pulls; untilSuccess <= 0; untilSuccess += Wait(rate, random))
            successes++;
        return successes;
    }

    private static long Wait(double rate, Random random) =>
        rate == 0 ? long.MaxValue : Geometric.Sample(random, rate);
}
