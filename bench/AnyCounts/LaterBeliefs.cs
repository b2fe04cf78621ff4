namespace R2Bandit.Benchmarks;

/// <summary>Beliefs of an experiment that is still close, after 1 to 100,000 pulls of each arm.</summary>
internal static class LaterBeliefs
{
    /// <summary>
    /// The counts are within a factor of 20, and each mean is within two standard errors of one rate.
    /// </summary>
    public static Belief[] Draw(Belief first, Belief second, Random random)
    {
        double rate = second.IsKnown ? second.Mean : double.Lerp(0.02, 0.98, random.NextDouble());
        double fewer = Math.Pow(5000, random.NextDouble());
        return [After(first, (long)fewer), After(second, (long)(fewer * Math.Pow(20, random.NextDouble())))];

        Belief After(Belief arm, long pulls)
        {
            double luck = (4 * random.NextDouble() - 2) * Math.Sqrt(pulls);
            return arm.Observe(pulls, arm.Kind == BeliefKind.Beta
                ? Math.Clamp(Math.Round(pulls * rate + luck * Math.Sqrt(rate * (1 - rate))), 0, pulls)
                : pulls * rate + luck);
        }
    }
}
