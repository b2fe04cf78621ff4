using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// A rung pair in which an arm has reached its top rung. The other arm's benefit is then the exact one against a known
/// arm, plus what the Gaussian limit adds for its last variance. With both at the top the value is the limit's.
/// </summary>
internal sealed class TopEdge(RungPair rungPair, RungArm one, RungArm two, StageRule[] rules, LargeCountTable closure)
{
    private readonly int open = one.Step is null ? 1 : 0;
    private readonly GridPosition[] gaps = new GridPosition[rungPair.Width];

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
        var ratio = closure.Locate(arm.RelativeVariance, rival.RelativeVariance);
        Span<double> values = rungPair.Row(row, RungPair.Value(stage)), excesses =
            rungPair.Row(row, RungPair.Excess(stage, open));
        var carries = open == 0 ? carried.One : carried.Two;
        for (int column = columns.Start.Value; column < columns.End.Value; column++)
        {
            var posterior = OpenArmFirst(row, column);
            double unit = posterior.Unit(rules[stage].Power);
            if (arm.Step is null)
            {
                values[column] = unit
                    * closure.Normalized(stage, posterior, arm.RelativeVariance, rival.RelativeVariance).Value;
                continue;
            }

            double benefit =
                posterior.BenefitAgainstKnown(rules, stage) + unit * closure.Excess(stage, ratio, gaps[column]);
            double excess = arm.Carry * carries[column] + benefit / arm.Rate;
            (values[column], excesses[column]) = (excesses[column] + excess, excess);
        }
    }

    private PairPosterior OpenArmFirst(int row, int column) => open == 0
        ? rungPair.PairPosterior(row, column)
        : rungPair.PairPosterior(row, column).Swapped();
}
