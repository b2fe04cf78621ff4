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
