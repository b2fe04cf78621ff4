using R2Bandit.Beliefs;

namespace R2Bandit.Lattice;

/// <summary>
/// Finds a caller's beliefs in a lattice that was solved ahead of time, or says why they are not there.
/// </summary>
internal static class LatticeAddress
{
    /// <summary>The pulls of the block that holds the beliefs, and their index in it.</summary>
    public static (int[] Pulls, int Index) Of(ArmAxis[] axes, ReadOnlySpan<Belief> arms, int rounds)
    {
        ArmSet.RequireCount(arms.Length, axes.Length);
        int[] pulls = new int[axes.Length];
        int index = 0;
        for (int arm = 0; arm < axes.Length; arm++)
        {
            (pulls[arm], int wins) = axes[arm].Locate(arms[arm]);
            index = index * (pulls[arm] + 1) + wins;
        }

        RequireRoundsLeft(pulls.Sum(), rounds);
        return (pulls, index);
    }

    public static void RequireRoundsLeft(long played, int rounds)
    {
        if (played >= rounds)
            throw BanditInputException.Because($"This policy was solved for {rounds} rounds, and {played} are played.");
    }
}
