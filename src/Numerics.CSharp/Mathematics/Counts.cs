namespace R2Bandit.Mathematics;

/// <summary>Laws on the whole numbers that have one peak.</summary>
internal static class Counts
{
    // Derived: below this part of the peak, a tail that falls by even 0.1% a step holds under 1e-15.
    private const double Negligible = 1e-18;

    /// <summary>
    /// Every likely count with its chance, from the mode and the ratio of each chance to the one before.
    /// </summary>
    /// <param name="mode">The likeliest count.</param>
    /// <param name="ratio">P(count + 1) / P(count).</param>
    public static List<(double Count, double Chance)> Around(double mode, Func<double, double> ratio)
    {
        List<(double Count, double Chance)> law = [];
        for (double count = mode, chance = 1; count >= 0 && chance > Negligible; chance /= ratio(--count))
            Add(count, chance);
        law.Reverse();
        for (double count = mode + 1, chance = ratio(mode); chance > Negligible; chance *= ratio(count++))
            Add(count, chance);
        double sum = law.Sum(one => one.Chance);
        return law.ConvertAll(one => (one.Count, one.Chance / sum));

        void Add(double count, double chance) => law.Add(law.Count < Limits.Counts
            ? (count, chance)
            : throw BanditInputException.TooLarge(
                $"One pull can show over {Limits.Counts} counts, too many to follow. Use Gaussian rewards."));
    }
}
