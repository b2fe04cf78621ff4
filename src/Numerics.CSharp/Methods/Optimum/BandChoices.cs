using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Methods.Optimum;

/// <summary>
/// The optimal arm along one row. More wins only make an arm more attractive, so the row's own arm is pulled before
/// the first column, the other arm from the second column on, and between them the arms are tied.
/// </summary>
internal readonly record struct RowChoice(ushort TiedFrom, ushort OtherFrom)
{
    /// <summary>The share of the row's own arm.</summary>
    [MethodImpl(Lanes.Inline)]
    public double ShareAt(int column) => column < TiedFrom ? 1 : column < OtherFrom ? 0.5 : 0;
}

/// <summary>The known-horizon optimum of two Beta arms, as two thresholds for each row of each block.</summary>
internal sealed class BandChoices(Belief[] priors, int horizon, int halves) : IBlockShares
{
    private readonly ArmAxis[] axes = [.. priors.Select(prior => new ArmAxis(prior, horizon))];
    private readonly RowChoice[,,][] blocks = new RowChoice[halves, horizon / 2 + 1, horizon][];

    public static double Bytes(int horizon, int halves) => halves * Math.Pow(horizon + 8, 3) / 24 * 2 * sizeof(ushort);

    /// <summary>Room for the choices of a block whose rows belong to the arm with the half's number.</summary>
    public RowChoice[] Add(int half, int rowPulls, int columnPulls) =>
        blocks[half, rowPulls, columnPulls] = new RowChoice[rowPulls + 1];

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        ArmSet.RequireCount(arms.Length, 2);
        var (first, second) = (axes[0].Locate(arms[0]), axes[1].Locate(arms[1]));
        LatticeAddress.RequireRoundsLeft(first.Pulls + second.Pulls, horizon);
        int rowArm = first.Pulls <= second.Pulls ? 0 : 1;
        var (row, column) = rowArm == 0 ? (first, second) : (second, first);
        allocation[rowArm] = blocks[rowArm % halves, row.Pulls, column.Pulls][row.Wins].ShareAt(column.Wins);
        allocation[1 - rowArm] = 1 - allocation[rowArm];
    }

    [MethodImpl(Lanes.Hot)]
    public void WriteShares(BeliefBlock block, Span<double> shares)
    {
        var (first, second) = (block.Pulls[0], block.Pulls[1]);
        var rows = first <= second ? blocks[0, first, second] : blocks[1 % halves, second, first];
        for (int wins = 0, at = 0; wins <= first; wins++)
        {
            for (int otherWins = 0; otherWins <= second; otherWins++)
                shares[at++] = first <= second ? rows[wins].ShareAt(otherWins) : 1 - rows[otherWins].ShareAt(wins);
        }

        block.GiveRestToSecondArm(shares);
    }
}
