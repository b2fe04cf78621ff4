namespace R2Bandit;

/// <summary>
/// How many beliefs lie within a horizon. Each round adds 1 to one of some counters: the wins and the losses of each
/// unknown arm, and the pulls of each known one.
/// </summary>
internal static class SimplexSize
{
    /// <summary>The beliefs at which a choice is made: those after 0 to horizon − 1 rounds.</summary>
    public static double Beliefs(int counters, int horizon) => Layer(counters + 1, horizon - 1);

    /// <summary>The longest horizon, up to a given one, that has no more than so many beliefs.</summary>
    public static int LongestHorizon(int counters, double beliefs, int longest) =>
        Enumerable.Range(1, longest).TakeWhile(horizon => Beliefs(counters, horizon) <= beliefs).Count();

    /// <summary>The beliefs after exactly so many rounds, C(rounds + counters − 1, counters − 1).</summary>
    public static double Layer(int counters, int rounds)
    {
        double beliefs = 1;
        for (int counter = 1; counter < counters; counter++)
            beliefs = beliefs * ((double)rounds + counter) / counter;
        return beliefs;
    }
}
