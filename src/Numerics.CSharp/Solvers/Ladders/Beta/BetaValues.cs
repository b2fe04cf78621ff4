using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>
/// Two Beta arms at any later belief: the Gaussian limit at the arms' true regrets, plus a table of what the ladder
/// finds beyond that. The table is needed only while some arm has few wins or few losses.
/// </summary>
internal sealed class BetaValues : ValueFunction
{
    /// <summary>From twice this many wins and losses on each arm, the limit alone is used.</summary>
    public const double FewWins = 16;

    // Near a tie the mix is so sensitive that it shows a rung of two pulls, so small counts get every rung.
    private const double Spacing = 0.05, TopWins = 96, SingleBelow = 50, MostBeliefs = 8e6;

    private readonly GaussianLimit limit;
    private readonly StageKind[] kinds;
    private readonly BetaClimb[] climbs = [];
    private readonly PackedReading[]?[,] blocks = new PackedReading[0, 0][];

    public BetaValues(Belief first, Belief second, Stages lineage, RunControl control)
        : base(BeliefKind.Beta)
    {
        (limit, kinds) = (new GaussianLimit(1, 1, lineage, control.Step(0, 2)), lineage.Kinds);
        var ladder = new BetaLadder(first, second, lineage);
        if (Fewest(first, second) >= 2 * FewWins || ladder.IsFarFromTie)
            return;
        double oversize = Math.Max(1, ladder.Sweep(Spacing, TopWins, SingleBelow).Beliefs / MostBeliefs);
        var sweep = ladder.Sweep(Spacing * Math.Cbrt(oversize), TopWins, SingleBelow);
        climbs = [sweep.First, sweep.Second];
        blocks = new PackedReading[]?[sweep.First.Rungs.Top, sweep.Second.Rungs.Top];
        sweep.Run(limit.FirstWider, control.Step(1, 2), Record);
    }

    protected override Duel Compare(in Belief first, in Belief second) =>
        BetaDuel.Of(first.Alpha, first.Beta, second.Alpha, second.Beta);

    [MethodImpl(Lanes.Hot)]
    protected override Reading PerStake(in Belief first, in Belief second, in Duel duel)
    {
        var (spread1, spread2) = (1 / (first.Count + 1), 1 / (second.Count + 1));
        var model = Model(duel, spread1, spread2);
        double weight = Fade(Fewest(first, second), FewWins);
        if (weight == 0 || climbs.Length == 0 || !climbs[0].Holds(first) || !climbs[1].Holds(second))
            return model;

        // Past the top the model's benefits are those that closed the ladder. Its value still lacks the single pulls.
        double within = Math.Min(Within(0, first.Count), Within(1, second.Count));
        var rest = weight * Residual(first, second);
        var corrected = model + within * ScaleFree.InBenefitUnits(rest, spread1, spread2);
        return corrected with { Value = model.Value * Math.Exp(rest.Value) };
    }

    private static double Fewest(in Belief first, in Belief second) =>
        Math.Min(Math.Min(first.Alpha, first.Beta), Math.Min(second.Alpha, second.Beta));

    private double Within(int arm, double count) => Fade(count, climbs[arm].Rungs.Count(climbs[arm].Rungs.Top));

    /// <summary>
    /// The limit. The more one arm outweighs the other, the more the other's benefit is the one-armed one.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private Reading Model(in Duel duel, double spread1, double spread2)
    {
        if (spread1 < spread2)
            return Model(duel.Swapped(), spread2, spread1).Swapped();
        var (table, stage) = (limit.FirstWider, limit.Stage);
        var (gap, ratio) = (table.Grid.Locate(duel), table.Locate(spread1, spread2));
        var reading = table.PerStake(stage, ratio, gap, spread1, spread2);
        if (!double.IsNormal(duel.Stake))
            return reading;
        double alone = duel.BenefitAgainstKnown(kinds, stage) / duel.Stake + table.Excess(stage, ratio, gap);
        return reading with { Benefit1 = double.Lerp(alone, reading.Benefit1, spread2 / spread1) };
    }

    [MethodImpl(Lanes.Hot)]
    private Reading Residual(in Belief first, in Belief second)
    {
        var (one1, one2) = climbs[0].Around(first);
        var (two1, two2) = climbs[1].Around(second);
        ReadOnlySpan<Neighbour> around = [one1, one2, two1, two2];
        Reading sum = default;
        foreach (var one in around[..2])
        {
            foreach (var two in around[2..])
            {
                if (one.Weight * two.Weight == 0 || blocks[one.Rung, two.Rung] is not { } block)
                    continue;
                int width = climbs[1].Positions[two.Rung].Length;
                var row = PackedReading.Between(block, one.Node.Index * width, two.Node);
                if (one.Node.Fraction > 0)
                {
                    var next = PackedReading.Between(block, (one.Node.Index + 1) * width, two.Node);
                    row += one.Node.Fraction * (next - row);
                }

                sum += one.Weight * two.Weight * row;
            }
        }

        return sum;
    }

    /// <summary>A block is solved by one thread, so its table needs no lock.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Record(SolvedRow row)
    {
        if (row.Stage != limit.Stage)
            return;
        var (spread1, spread2) =
            (1 / (climbs[0].Rungs.Count(row.Rung1) + 1), 1 / (climbs[1].Rungs.Count(row.Rung2) + 1));
        var units = ScaleFree.InBenefitUnits(new Reading(1, 1, 1), spread1, spread2);
        int width = climbs[1].Positions[row.Rung2].Length;
        bool rowIsFew = IsFew(0, row.Rung1, row.Row);
        for (int column = row.Columns.Start.Value; column < row.Columns.End.Value; column++)
        {
            if (!rowIsFew && !IsFew(1, row.Rung2, column))
                continue;
            var duel = row.Duel(column);
            var (found, model) = (1 / duel.Stake * row.Read(column), Model(duel, spread1, spread2));
            if (!(found.Value > 0 && double.IsFinite(found.Value)))
                continue;
            var block =
                blocks[row.Rung1, row.Rung2] ??= new PackedReading[climbs[0].Positions[row.Rung1].Length * width];
            var rest = found - model;
            block[row.Row * width + column] =
                new(Math.Log(found.Value / model.Value), rest.Benefit1 / units.Benefit1,
                    rest.Benefit2 / units.Benefit2);
        }
    }

    /// <summary>Whether a belief that uses the table can have this node as a neighbour.</summary>
    private bool IsFew(int arm, int rung, int node)
    {
        var (alpha, beta) = climbs[arm].Shapes(rung, node);
        return Math.Min(alpha, beta) < 2.3 * FewWins;
    }
}
