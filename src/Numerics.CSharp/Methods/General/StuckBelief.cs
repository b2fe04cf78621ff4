using R2Bandit.Lattice;

namespace R2Bandit.Methods.General;

/// <summary>A belief of the lattice as one number, which is smaller for a belief with fewer pulls in all.</summary>
internal static class StuckBelief
{
    public static long Encode(BlockCursor at)
    {
        long code = at.Block.Total;
        for (int arm = 0; arm < at.Block.Arms; arm++)
        {
            int radix = at.Block.Axes[arm].Depth + 1;
            code = (code * radix + at.Block.Pulls[arm]) * radix + at.Wins[arm];
        }

        return code;
    }

    public static Belief[] Decode(ArmAxis[] axes, long code)
    {
        var arms = new Belief[axes.Length];
        for (int arm = axes.Length - 1; arm >= 0; arm--)
        {
            (code, long wins) = Math.DivRem(code, axes[arm].Depth + 1);
            (code, long pulls) = Math.DivRem(code, axes[arm].Depth + 1);
            arms[arm] = axes[arm].After((int)pulls, (int)wins);
        }

        return arms;
    }
}
