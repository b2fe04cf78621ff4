using MathNet.Numerics;

namespace R2Bandit.Mathematics;

/// <summary>
/// The SplitMix64 generator: a counter passed through a mixing function. Its state is one word, so every trial and
/// arm can afford a stream of its own. System.Random can neither be split nor run in vector lanes.
/// </summary>
internal struct RandomStream(ulong state)
{
    public const ulong Increment = 0x9E3779B97F4A7C15;
    public const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    public const ulong SecondMultiplier = 0x94D049BB133111EB;

    /// <summary>The state that starts the stream with the given number under a parent key.</summary>
    public static ulong Key(ulong parent, long number) => Mix(Mix(parent) + unchecked((ulong)number + 1) * Increment);

    /// <summary>A uniform draw that is never 0 or 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public double NextUniform() => ((long)(Mix(state += Increment) >> 12) + 0.5) / (1L << 52);

    /// <summary>A standard normal draw, by Marsaglia's polar method.</summary>
    [MethodImpl(Lanes.Hot)]
    public double NextNormal()
    {
        while (true)
        {
            var (x, y) = (2 * NextUniform() - 1, 2 * NextUniform() - 1);
            double square = x * x + y * y;
            if (square < 1)
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
        }
    }

    /// <summary>
    /// The logarithm of a Gamma draw with rate 1, by Marsaglia and Tsang's method. A small shape's draws underflow.
    /// </summary>
    public double NextLogGamma(double shape)
    {
        if (shape < 1)
            return NextLogGamma(shape + 1) + Math.Log(NextUniform()) / shape;
        double center = shape - 1.0 / 3;
        while (true)
        {
            double z = NextNormal(), step = z / (3 * Math.Sqrt(center));
            if (step <= -1)
                continue;
            double logCube = 3 * SpecialFunctions.Log1p(step), square = z * z, uniform = NextUniform();
            if (uniform < 1 - 0.0331 * square * square
                || Math.Log(uniform) < square / 2 - center * Elementary.ExpRemainder(new(logCube))[0])
            {
                return Math.Log(center) + logCube;
            }
        }
    }

    /// <summary>The same without logarithms, for a shape from 1 to a million. Beyond, its test cancels.</summary>
    [MethodImpl(Lanes.Hot)]
    public double NextGamma(double shape)
    {
        double center = shape - 1.0 / 3, scale = 1 / (3 * Math.Sqrt(center));
        while (true)
        {
            double z = NextNormal(), root = 1 + z * scale, cube = root * root * root, uniform = NextUniform();
            if (root > 0 && (uniform < 1 - 0.0331 * z * z * z * z
                || Math.Log(uniform) < z * z / 2 + center * (1 - cube + Math.Log(cube))))
            {
                return center * cube;
            }
        }
    }

    /// <summary>
    /// The wins in some pulls: by inversion, and where there are many by the normal law with its skew corrected.
    /// </summary>
    public double NextBinomial(double pulls, double rate)
    {
        // Tuned: from this mean on, the corrected law has every likely chance within about 1%.
        const double Many = 50;
        if (rate > 0.5)
            return pulls - NextBinomial(pulls, 1 - rate);
        if (pulls * rate >= Many)
        {
            double z = NextNormal(), skew = (1 - 2 * rate) * (z * z - 1) / 6;
            return Math.Clamp(Math.Round(pulls * rate + z * Math.Sqrt(pulls * rate * (1 - rate)) + skew), 0, pulls);
        }

        double wins = 0, chance = Math.Exp(pulls * SpecialFunctions.Log1p(-rate)), odds = rate / (1 - rate);
        for (double left = NextUniform() - chance; left > 0 && wins < pulls && chance > 0; left -= chance)
            chance *= odds * (pulls - wins) / ++wins;
        return wins;
    }

    /// <summary>
    /// A Poisson draw: by inversion, then by Hörmann's transformed rejection, and at last the normal law.
    /// </summary>
    public double NextPoisson(double mean)
    {
        if (mean < 10)
        {
            double count = 0, chance = Math.Exp(-mean);
            for (double left = NextUniform() - chance; left > 0 && chance > 0; left -= chance)
                chance *= mean / ++count;
            return count;
        }

        // Beyond this the test below cancels, and the law's skew is under 1e-4.
        if (mean > 1e8)
            return Math.Round(mean + Math.Sqrt(mean) * NextNormal());
        double width = 0.931 + 2.53 * Math.Sqrt(mean), tail = 0.02483 * width - 0.059;
        double area = 1.1239 + 1.1328 / (width - 3.4), sure = 0.9277 - 3.6224 / (width - 2);
        while (true)
        {
            double offset = NextUniform() - 0.5, height = NextUniform(), margin = 0.5 - Math.Abs(offset);
            double count = Math.Floor((2 * tail / margin + width) * offset + mean + 0.43);
            if (margin >= 0.07 && height <= sure)
                return count;
            if (count >= 0 && Math.Log(height * area / (tail / (margin * margin) + width))
                <= count * Math.Log(mean) - mean - SpecialFunctions.GammaLn(count + 1))
            {
                return count;
            }
        }
    }

    /// <summary>A whole number from 0 to count − 1.</summary>
    public int NextBelow(int count) => Math.Min(count - 1, (int)(NextUniform() * count));

    [MethodImpl(Lanes.Inline)]
    private static ulong Mix(ulong word)
    {
        word = (word ^ (word >> 30)) * FirstMultiplier;
        word = (word ^ (word >> 27)) * SecondMultiplier;
        return word ^ (word >> 31);
    }
}
