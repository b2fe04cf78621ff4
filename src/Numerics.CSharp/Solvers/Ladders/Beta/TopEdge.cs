using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>
/// A block in which an arm has reached its top rung. The other arm's benefit is then the exact one against a known
/// arm, plus what the Gaussian limit adds for the doubt that is left. With both at the top the value is the limit's.
/// </summary>
internal sealed class TopEdge(Block block, BlockArm one, BlockArm two, StageKind[] kinds, ScaleFree closure)
{
    private readonly int open = one.Step is null ? 1 : 0;
    private readonly Place[] gaps = new Place[block.Width];

    /// <summary>Finds each belief of a row in the Gaussian table, once for all stages.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Locate(int row, Range columns)
    {
        for (int column = columns.Start.Value; column < columns.End.Value; column++)
            gaps[column] = closure.Grid.Locate(OpenArmFirst(row, column));
    }

    [MethodImpl(Lanes.Hot)]
    public void Settle(int row, int stage, Range columns, RowPair carried)
    {
        var (arm, rival) = open == 0 ? (one, two) : (two, one);
        var ratio = closure.Locate(arm.Spread, rival.Spread);
        Span<double> values = block.Row(row, Block.Value(stage)), excesses = block.Row(row, Block.Excess(stage, open));
        var carries = open == 0 ? carried.One : carried.Two;
        for (int column = columns.Start.Value; column < columns.End.Value; column++)
        {
            var duel = OpenArmFirst(row, column);
            if (arm.Step is null)
            {
                values[column] = duel.Stake * closure.PerStake(stage, duel, arm.Spread, rival.Spread).Value;
                continue;
            }

            double benefit =
                duel.BenefitAgainstKnown(kinds, stage) + duel.Stake * closure.Excess(stage, ratio, gaps[column]);
            double excess = arm.Carry * carries[column] + benefit / arm.Rate;
            (values[column], excesses[column]) = (excesses[column] + excess, excess);
        }
    }

    private Duel OpenArmFirst(int row, int column) => open == 0
        ? block.Duel(row, column)
        : block.Duel(row, column).Swapped();
}
