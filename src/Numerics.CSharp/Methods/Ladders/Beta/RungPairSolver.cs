using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// One arm as a rung pair sees it: its rung, and the rung pair and weights of its next rung if it has one.
/// </summary>
internal sealed record RungArm(BetaChain Chain, int Rung, Transition? Step, RungPair Next)
{
    public double[] Positions { get; } = Chain.Positions[Rung];

    public double Count { get; } = Chain.Rungs.Count(Rung);

    public double Rate { get; } = Chain.Rungs.Rate[Rung];

    public double Carry { get; } = Chain.Rungs.Carry[Rung];

    /// <summary>The variance over m(1 − m). Near a tie that factor is common to both arms.</summary>
    public double RelativeVariance => 1 / (Count + 1);
}

/// <summary>Solves one pair of rungs, a row at a time. Past a top rung the Gaussian limit takes over.</summary>
internal sealed class RungPairSolver(
    RungPair rungPair, RungArm one, RungArm two, StageRule[] rules, LargeCountTable closure, Action<SolvedRow> visit)
    : IVectorJob<bool>
{
    // Tuned: beliefs whose ratio of regrets is this far below the prior's have no value worth computing.
    private readonly double negligible = Minimizer.Raise(1e-9, rules[0].Reach);

    private readonly double[] positions = Pad(two.Positions, rungPair.Width);
    private readonly double[] carried1 = new double[rungPair.Width];
    private readonly double[] carried2 = new double[rungPair.Width];
    private readonly double[] benefits1 = new double[rungPair.Width];
    private readonly double[] benefits2 = new double[rungPair.Width];

    public required double PriorRegretRatio { get; init; }

    [MethodImpl(Lanes.Hot)]
    public bool Run<T>()
        where T : struct, ILanes<T>
    {
        var edge = one.Step is null || two.Step is null ? new TopEdge(rungPair, one, two, rules, closure) : null;
        for (int row = 0; row < one.Positions.Length; row++)
        {
            FillPosteriors<T>(row);
            var (solved, vectors) = NearTie(row);
            edge?.Locate(row, solved);
            rungPair.ClearStages(row);
            for (int stage = 0; stage < rules.Length; stage++)
            {
                LookAhead<T>(row, stage, vectors);
                if (edge is not null)
                {
                    edge.Settle(row, stage, solved, new(carried1, carried2));
                    continue;
                }

                Settle<T>(row, stage, vectors);
                visit(new SolvedRow(rungPair, one.Rung, two.Rung, row, stage, solved, new(benefits1, benefits2)));
            }
        }

        return true;
    }

    private static double[] Pad(double[] values, int width) =>
        [.. values, .. Enumerable.Repeat(values[^1], width - values.Length)];

    /// <summary>Regrets and chances are martingales, so either arm's next rung gives them.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FillPosteriors<T>(int row)
        where T : struct, ILanes<T>
    {
        var regrets = new RowPair(rungPair.Row(row, RungPair.Regret1), rungPair.Row(row, RungPair.Regret2));
        var chances = new RowPair(rungPair.Row(row, RungPair.Chance1), rungPair.Row(row, RungPair.Chance2));
        if (one.Step is { } across)
        {
            across.AcrossRows<T>(one.Next, row, (RungPair.Regret1, RungPair.Regret2), ..rungPair.Width, regrets);
            across.AcrossRows<T>(one.Next, row, (RungPair.Chance1, RungPair.Chance2), ..rungPair.Width, chances);
        }
        else if (two.Step is { } along)
        {
            along.AlongRow<T>(two.Next, row, (RungPair.Regret1, RungPair.Regret2), ..rungPair.Width, regrets);
            along.AlongRow<T>(two.Next, row, (RungPair.Chance1, RungPair.Chance2), ..rungPair.Width, chances);
        }
        else
        {
            ComputePosteriors(row, regrets, chances);
        }

        RestoreLargeSides<T>(one.Positions[row], regrets, chances);
    }

    private void ComputePosteriors(int row, RowPair regrets, RowPair chances)
    {
        var (a, b) = one.Chain.Shapes(one.Rung, row);
        for (int column = 0; column < rungPair.Width; column++)
        {
            var (c, d) = two.Chain.Shapes(two.Rung, Math.Min(column, two.Positions.Length - 1));
            (regrets.One[column], regrets.Two[column], chances.One[column], chances.Two[column]) =
                FastBetaPair.Of(a, b, c, d);
        }
    }

    /// <summary>
    /// The weights are accurate for what vanishes away from a tie. The other regret and chance follow from it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void RestoreLargeSides<T>(double position, RowPair regrets, RowPair chances)
        where T : struct, ILanes<T>
    {
        const double Underflow = 1e-140;
        T sign = one.Chain.Mirrored ? -1 : 1;
        for (int column = 0; column < rungPair.Width; column += T.Count)
        {
            T gap = sign * (position - T.Load(in positions[column]));
            T trails = T.LessThan(gap, 0);
            T regret = T.Select(trails, T.Load(in regrets.Two[column]), T.Load(in regrets.One[column]));
            regret &= T.LessThan(Underflow, regret);
            (regret + T.Max(-gap, 0)).Store(ref regrets.One[column]);
            (regret + T.Max(gap, 0)).Store(ref regrets.Two[column]);

            T trailerChance = T.Select(trails, T.Load(in chances.One[column]), T.Load(in chances.Two[column]));
            trailerChance = T.Min(trailerChance, 1) & T.LessThan(Underflow, trailerChance);

            // Cauchy–Schwarz. It binds only at the very edge of the nodes, where it keeps TS's benefit finite.
            T variance = (position + T.Load(in positions[column])) * (one.RelativeVariance + two.RelativeVariance);
            trailerChance = T.Max(trailerChance, T.Min(regret * regret / variance, 0.5));
            T.Select(trails, trailerChance, 1 - trailerChance).Store(ref chances.One[column]);
            T.Select(trails, 1 - trailerChance, trailerChance).Store(ref chances.Two[column]);
        }
    }

    /// <summary>The columns that are worth solving, and the whole vectors that hold them.</summary>
    [MethodImpl(Lanes.Hot)]
    private (Range Solved, Range Vectors) NearTie(int row)
    {
        Span<double> regret1 = rungPair.Row(row, RungPair.Regret1), regret2 = rungPair.Row(row, RungPair.Regret2);
        double least = negligible * PriorRegretRatio;
        var (from, to) = (0, two.Positions.Length);
        while (from < to && (regret1[from] < least * regret2[from] || regret2[from] < least * regret1[from]))
            from++;
        while (from < to && (regret1[to - 1] < least * regret2[to - 1] || regret2[to - 1] < least * regret1[to - 1]))
            to--;
        return from < to ? (from..to, (from / Lanes.Most * Lanes.Most)..RungPair.Padded(to)) : (..0, ..0);
    }

    /// <summary>
    /// Leaves each arm's expected value in its excess field, and its expected excess in the carried row.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void LookAhead<T>(int row, int stage, Range columns)
        where T : struct, ILanes<T>
    {
        var (value, excess1, excess2) = (RungPair.Value(stage), RungPair.Excess(stage, 0), RungPair.Excess(stage, 1));
        one.Step?.AcrossRows<T>(one.Next, row, (value, excess1), columns, new(rungPair.Row(row, excess1), carried1));
        two.Step?.AlongRow<T>(two.Next, row, (value, excess2), columns, new(rungPair.Row(row, excess2), carried2));
    }

    [MethodImpl(Lanes.Hot)]
    private void Settle<T>(int row, int stage, Range columns)
        where T : struct, ILanes<T>
    {
        ref double posteriors = ref rungPair.Row(row, RungPair.Regret1)[0], values =
            ref rungPair.Row(row, RungPair.Value(stage))[0];
        nint width = rungPair.Width;
        double ratio = two.Count / one.Count;
        Pair<T> rates = new(one.Rate, two.Rate), information = new(ratio, 1 / ratio);
        T carry1 = one.Carry, carry2 = two.Carry;
        for (int at = columns.Start.Value; at < columns.End.Value; at += T.Count)
        {
            var bellman = new LadderBellmanStep<T>(
                new(T.Load(in posteriors, at), T.Load(in posteriors, at + width)),
                new(T.Load(in posteriors, at + 2 * width), T.Load(in posteriors, at + 3 * width)),
                information);
            T future1 = T.Load(in values, at + width), future2 = T.Load(in values, at + 2 * width);
            var futures = new Pair<T>(
                T.MultiplyAdd(carry1, T.Load(in carried1[at]), future1),
                T.MultiplyAdd(carry2, T.Load(in carried2[at]), future2));
            var benefits = new Pair<T>(T.Load(in benefits1[at]), T.Load(in benefits2[at]));
            T value = bellman.Step(rules[stage], rates, futures, ref benefits);
            value.Store(ref values, at);
            (value - future1).Store(ref values, at + width);
            (value - future2).Store(ref values, at + 2 * width);
            benefits.First.Store(ref benefits1[at]);
            benefits.Second.Store(ref benefits2[at]);
        }
    }
}
