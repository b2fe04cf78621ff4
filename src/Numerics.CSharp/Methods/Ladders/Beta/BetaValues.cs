using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// Two Beta arms at any later belief: the Gaussian limit at the arms' true regrets, plus a table of what the ladder
/// finds beyond that. The table is needed only while some arm has few wins or few losses.
/// </summary>
internal sealed class BetaValues : ValueFunction
{
    /// <summary>From twice this many wins and losses on each arm, the limit alone is used.</summary>
    public const double FewWins = 16;

    // All tuned; the prepared-policy study in bench/ compares it with fresh solves. Near a tie the allocation
    // is so sensitive that it shows a rung of two pulls, so small counts get every rung.
    private const double Spacing = 0.05, TopWins = 96, SingleBelow = 50;

    // Beliefs use the table up to 2 × FewWins, and the nodes beside them lie up to this multiple.
    private const double NodesKept = 2.3;

    private readonly GaussianLimit limit;
    private readonly StageRule[] rules;
    private readonly BetaChain[] chains = [];
    private readonly ValueAndBenefits32[]?[,] rungPairs = new ValueAndBenefits32[0, 0][];

    public BetaValues(Belief first, Belief second, Stages lineage, double fineness, RunControl run)
        : base(BeliefKind.Beta)
    {
        (limit, rules) = (new GaussianLimit(1, 1, lineage, fineness, run.Step(0, 2)), lineage.Rules);
        var ladder = new BetaLadder(first, second, lineage);
        if (Fewest(first, second) >= 2 * FewWins || ladder.IsFarFromTie)
            return;
        double oversize = Math.Max(1, ladder.Sweep(Spacing, TopWins, SingleBelow).Beliefs / Limits.KeptLadderStates);
        var sweep = ladder.Sweep(fineness * Spacing * Math.Cbrt(oversize), TopWins, SingleBelow);
        chains = [sweep.First, sweep.Second];
        rungPairs = new ValueAndBenefits32[]?[sweep.First.Rungs.Top, sweep.Second.Rungs.Top];
        sweep.Run(limit.FirstWider, run.Step(1, 2), Record);
    }

    protected override PairPosterior Compare(in Belief first, in Belief second) =>
        FastBetaPair.Of(first.Alpha, first.Beta, second.Alpha, second.Beta);

    [MethodImpl(Lanes.Hot)]
    protected override ValueAndBenefits Normalized(in Belief first, in Belief second, in PairPosterior posterior)
    {
        var (variance1, variance2) = (1 / (first.Count + 1), 1 / (second.Count + 1));
        var model = Model(posterior, variance1, variance2);
        double weight = Fade(Fewest(first, second), FewWins);
        if (weight == 0 || chains.Length == 0 || !chains[0].Holds(first) || !chains[1].Holds(second))
            return model;

        // Above the top rung the table's correction to the benefits fades out, since the ladder took the limit's
        // benefits there. The correction to the value stays: the limit has no single pulls at any count.
        double within = Math.Min(Within(0, first.Count), Within(1, second.Count));
        var rest = weight * Residual(first, second);
        var corrected = model + within * LargeCountTable.InBenefitUnits(rest, variance1, variance2);
        return corrected with { Value = model.Value * Math.Exp(rest.Value) };
    }

    private static double Fewest(in Belief first, in Belief second) =>
        Math.Min(Math.Min(first.Alpha, first.Beta), Math.Min(second.Alpha, second.Beta));

    private double Within(int arm, double count) => Fade(count, chains[arm].Rungs.Count(chains[arm].Rungs.Top));

    /// <summary>
    /// The limit. The more one arm outweighs the other, the more the other's benefit is the one-armed one.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private ValueAndBenefits Model(in PairPosterior posterior, double variance1, double variance2)
    {
        if (variance1 < variance2)
            return Model(posterior.Swapped(), variance2, variance1).Swapped();
        var (table, stage) = (limit.FirstWider, limit.Stage);
        var (gap, ratio) = (table.Grid.Locate(posterior), table.Locate(variance1, variance2));
        var found = table.Normalized(stage, ratio, gap, variance1, variance2);
        if (!double.IsNormal(posterior.RegretProduct))
            return found;
        double alone =
            posterior.BenefitAgainstKnown(rules, stage) / posterior.RegretProduct + table.Excess(stage, ratio, gap);
        return found with { Benefit1 = double.Lerp(alone, found.Benefit1, variance2 / variance1) };
    }

    [MethodImpl(Lanes.Hot)]
    private ValueAndBenefits Residual(in Belief first, in Belief second)
    {
        var (one1, one2) = chains[0].Around(first);
        var (two1, two2) = chains[1].Around(second);
        ReadOnlySpan<Neighbor> around = [one1, one2, two1, two2];
        ValueAndBenefits sum = default;
        foreach (var one in around[..2])
        {
            foreach (var two in around[2..])
            {
                if (one.Weight * two.Weight == 0 || rungPairs[one.Rung, two.Rung] is not { } rungPair)
                    continue;
                int width = chains[1].Positions[two.Rung].Length;
                var row = ValueAndBenefits32.Between(rungPair, one.Node.Index * width, two.Node);
                if (one.Node.Fraction > 0)
                {
                    var next = ValueAndBenefits32.Between(rungPair, (one.Node.Index + 1) * width, two.Node);
                    row += one.Node.Fraction * (next - row);
                }

                sum += one.Weight * two.Weight * row;
            }
        }

        return sum;
    }

    /// <summary>A rung pair is solved by one thread, so its table needs no lock.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Record(SolvedRow row)
    {
        if (row.Stage != limit.Stage)
            return;
        var (variance1, variance2) =
            (1 / (chains[0].Rungs.Count(row.Rung1) + 1), 1 / (chains[1].Rungs.Count(row.Rung2) + 1));
        var units = LargeCountTable.InBenefitUnits(new ValueAndBenefits(1, 1, 1), variance1, variance2);
        int width = chains[1].Positions[row.Rung2].Length;
        bool rowIsFew = IsFew(0, row.Rung1, row.Row);
        for (int column = row.Columns.Start.Value; column < row.Columns.End.Value; column++)
        {
            if (!rowIsFew && !IsFew(1, row.Rung2, column))
                continue;
            var posterior = row.PairPosterior(column);
            var (found, model) =
                (1 / posterior.RegretProduct * row.Read(column), Model(posterior, variance1, variance2));
            if (!(found.Value > 0 && double.IsFinite(found.Value)))
                continue;
            var rungPair =
                rungPairs[row.Rung1,
                    row.Rung2] ??= new ValueAndBenefits32[chains[0].Positions[row.Rung1].Length * width];
            var rest = found - model;
            rungPair[row.Row * width + column] =
                new(Math.Log(found.Value / model.Value), rest.Benefit1 / units.Benefit1,
                    rest.Benefit2 / units.Benefit2);
        }
    }

    /// <summary>Whether a belief that uses the table can have this node as a neighbour.</summary>
    private bool IsFew(int arm, int rung, int node)
    {
        var (alpha, beta) = chains[arm].Shapes(rung, node);
        return Math.Min(alpha, beta) < NodesKept * FewWins;
    }
}
