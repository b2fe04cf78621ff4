namespace R2Bandit.Lattice;

/// <summary>
/// How many beliefs lie within a horizon. Each round adds 1 to one of some counters: the wins and the losses of each
/// unknown arm, and the pulls of each known one.
/// </summary>
internal static class SimplexSize
{
    /// <summary>The beliefs at which a choice is made: those after 0 to horizon − 1 rounds.</summary>
    public static double Beliefs(int counters, int horizon) => Layer(counters + 1, horizon - 1);

    /// <summary>The beliefs after exactly so many rounds, C(rounds + counters − 1, counters − 1).</summary>
    public static double Layer(int counters, int rounds)
    {
        double beliefs = 1;
        for (int counter = 1; counter < counters; counter++)
            beliefs = beliefs * ((double)rounds + counter) / counter;
        return beliefs;
    }
}
