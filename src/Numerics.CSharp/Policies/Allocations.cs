using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit;

/// <summary>From an allocation to the arms that are pulled.</summary>
public static class Allocations
{
    /// <summary>How far from 1 the shares of a caller's allocation may sum.</summary>
    private const double SumTolerance = 1e-9;

    /// <summary>Draws an arm, each with its share as the probability. An arm with no share is never drawn.</summary>
    /// <exception cref="BanditInputException">A share is negative, or the shares do not sum to 1.</exception>
    public static int Draw(ReadOnlySpan<double> allocation, Random random)
    {
        ArgumentNullException.ThrowIfNull(random);
        return IsValid(allocation)
            ? Categorical.Draw(allocation, 1 - random.NextDouble())
            : throw new BanditInputException($"Shares must be at least 0 and sum to 1, unlike {Listed(allocation)}.");
    }

    internal static bool IsValid(ReadOnlySpan<double> shares)
    {
        double sum = 0;
        foreach (double share in shares)
            sum += share >= 0 ? share : double.NaN;
        return Math.Abs(sum - 1) <= SumTolerance;
    }

    internal static string Listed(ReadOnlySpan<double> shares) =>
        string.Join(", ", shares.ToArray().Select(share => FormattableString.Invariant($"{share}")));

    /// <summary>
    /// Turns shares into whole numbers that sum to the batch, by systematic sampling: each arm gets its quota rounded
    /// down or up, and over the uniform draw it gets its quota on average. So no place in the list is favoured.
    /// </summary>
    /// <param name="shares">Each arm's share; none is below its floor.</param>
    /// <param name="batch">The number of pulls.</param>
    /// <param name="uniform">A draw from [0, 1).</param>
    /// <param name="pulls">Receives each arm's number of pulls.</param>
    /// <param name="floors">The shares that rounding must not take the arms below, if whole numbers allow that.</param>
    internal static void Apportion(
        ReadOnlySpan<double> shares, int batch, double uniform, Span<int> pulls, ReadOnlySpan<double> floors = default)
    {
        int free = batch - Reserve(floors, batch, pulls);
        double claims = 0;
        for (int arm = 0; arm < shares.Length; arm++)
            claims += Claim(shares[arm], pulls[arm]);

        double claimed = 0;
        int given = 0;
        for (int arm = 0; arm < shares.Length; arm++)
        {
            claimed += Claim(shares[arm], pulls[arm]);
            int reached = claimed >= claims ? free : (int)Math.Min(free, free * (claimed / claims) + uniform);
            pulls[arm] += reached - given;
            given = reached;
        }

        double Claim(double share, int reserved) => Math.Max(0, share * batch - reserved);
    }

    /// <summary>
    /// Gives each arm its floor in whole pulls, rounded up if the batch has room, and returns their sum. The slack
    /// keeps 0.07 × 100, which is a hair above 7, at 7.
    /// </summary>
    private static int Reserve(ReadOnlySpan<double> floors, int batch, Span<int> pulls)
    {
        pulls.Clear();
        long reserved = 0;
        for (int arm = 0; arm < floors.Length; arm++)
            reserved += pulls[arm] = (int)Math.Ceiling(floors[arm] * batch * (1 - Ties.Tolerance));
        if (reserved <= batch)
            return (int)reserved;

        reserved = 0;
        for (int arm = 0; arm < floors.Length; arm++)
            reserved += pulls[arm] = (int)(floors[arm] * batch * (1 + Ties.Tolerance));
        return (int)reserved;
    }
}
