using R2Bandit.Beliefs;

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
            ? Draw(allocation, 1 - random.NextDouble())
            : throw new BanditInputException($"Shares must be at least 0 and sum to 1, unlike {Listed(allocation)}.");
    }

    /// <summary>The arm that a uniform draw from (0, 1] falls on.</summary>
    internal static int Draw(ReadOnlySpan<double> shares, double uniform)
    {
        int chosen = 0;
        for (int arm = 0; arm < shares.Length && uniform > 0; arm++)
        {
            // If rounding leaves some of the draw over, it goes to the last arm that has a share.
            chosen = shares[arm] > 0 ? arm : chosen;
            uniform -= shares[arm];
        }

        return double.IsNaN(uniform) ? throw new InvalidOperationException("An allocation holds NaN.") : chosen;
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
    /// <param name="shares">Each arm's share; none is below the floor.</param>
    /// <param name="batch">The number of pulls.</param>
    /// <param name="uniform">A draw from [0, 1).</param>
    /// <param name="pulls">Receives each arm's number of pulls.</param>
    /// <param name="floor">The share that rounding must not take an arm below, where whole numbers allow that.</param>
    internal static void Apportion(
        ReadOnlySpan<double> shares, int batch, double uniform, Span<int> pulls, double floor = 0)
    {
        int reserved = Reserved(floor * batch, batch / shares.Length);
        int free = batch - reserved * shares.Length;
        double claims = 0;
        foreach (double share in shares)
            claims += Claim(share);

        double claimed = 0;
        int given = 0;
        for (int arm = 0; arm < shares.Length; arm++)
        {
            claimed += Claim(shares[arm]);
            int reached = claimed >= claims ? free : (int)Math.Min(free, free * (claimed / claims) + uniform);
            pulls[arm] = reserved + reached - given;
            given = reached;
        }

        double Claim(double share) => Math.Max(0, share * batch - reserved);
    }

    /// <summary>The floor in whole pulls. The slack keeps 0.07 × 100, which is a hair above 7, at 7.</summary>
    private static int Reserved(double floorPulls, int most) =>
        (int)Math.Min(most, Math.Ceiling(floorPulls * (1 - Ties.Tolerance)));
}
