using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Methods.TwoArms;

/// <summary>The first arm's share at every belief that two Beta arms can reach in their first rounds.</summary>
internal sealed class AllocationTable : IBlockShares
{
    private readonly ArmAxis[] axes;
    private readonly double[][][] blocks;

    public AllocationTable(Belief prior1, Belief prior2, int rounds)
    {
        axes = [new(prior1, rounds), new(prior2, rounds)];
        blocks = new double[rounds][][];
        for (int pulls1 = 0; pulls1 < rounds; pulls1++)
        {
            blocks[pulls1] = new double[rounds - pulls1][];
            for (int pulls2 = 0; pulls1 + pulls2 < rounds; pulls2++)
                blocks[pulls1][pulls2] = GC.AllocateUninitializedArray<double>((pulls1 + 1) * (pulls2 + 1));
        }
    }

    public int Rounds => blocks.Length;

    public static double Bytes(int rounds) =>
        sizeof(double) * (rounds + 3.0) * (rounds + 2.0) * (rounds + 1.0) * rounds / 24;

    /// <summary>The shares for one state of the first arm, over the second arm's wins.</summary>
    public Span<double> Row(int pulls1, int wins1, int pulls2) =>
        blocks[pulls1][pulls2].AsSpan(wins1 * (pulls2 + 1), pulls2 + 1);

    public void WriteShares(BeliefBlock block, Span<double> shares)
    {
        blocks[block.Pulls[0]][block.Pulls[1]].CopyTo(shares);
        block.GiveRestToSecondArm(shares);
    }

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        ArmSet.RequireCount(arms.Length, 2);
        var (first, second) = (axes[0].Locate(arms[0]), axes[1].Locate(arms[1]));
        LatticeAddress.RequireRoundsLeft(first.Pulls + second.Pulls, Rounds);
        allocation[0] = Row(first.Pulls, first.Wins, second.Pulls)[second.Wins];
        allocation[1] = 1 - allocation[0];
    }
}
