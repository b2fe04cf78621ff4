using R2Bandit.Beliefs;

namespace R2Bandit.Decisions;

/// <summary>The shares that the arms are sure of, and what is left for the policy.</summary>
internal sealed class Floors
{
    private readonly double free;

    /// <param name="own">Each arm's own floor, or null where it has none.</param>
    /// <param name="common">The floor of the other arms.</param>
    public Floors(double?[] own, double common)
    {
        OfArms = Array.ConvertAll(own, floor => floor ?? common);
        int others = own.Count(floor => floor is null);
        double total = others * common + own.Sum().GetValueOrDefault();
        if (total > 1 + Ties.Tolerance)
        {
            throw others < own.Length
                ? BanditInputException.Because($"The floors add up to {100 * total:G6}%, which is over 100%.")
                : BanditInputException.Because(
                    $"A floor of {common} for each of {others} arms is over 100%. The most is 1/{others}.");
        }

        free = Math.Max(0, 1 - total);
    }

    public double[] OfArms { get; }

    public double[] Apply(double[] shares) => [.. OfArms.Zip(shares, (floor, share) => floor + free * share)];
}
