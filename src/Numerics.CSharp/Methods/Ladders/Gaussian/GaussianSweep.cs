namespace R2Bandit.Methods.Ladders;

/// <summary>One Gaussian arm on its rungs: its variance there is noise / count.</summary>
internal sealed record GaussianChain(Rungs Rungs, double Noise)
{
    public double Variance(int rung) => Noise / Rungs.Count(rung);
}

/// <summary>
/// Solves the Bellman equation for two Gaussian arms, from the top rungs down. Pairs of rungs with the same sum do
/// not depend on each other, so each lane takes one of them, and only one such diagonal is kept. An arm on its top
/// rung is known.
/// </summary>
internal sealed class GaussianSweep
{
    // For each stage: u, its excess over each arm's next rung, and each arm's benefit.
    private const int ValueField = 0, ExcessField = 1, BenefitField = 3, Fields = 5;

    // For each stage and arm: the expected u and the expected excess on the next rung.
    private const int Aheads = 4;

    private readonly GaussianChain first;
    private readonly GaussianChain second;
    private readonly StageRule[] rules;
    private readonly GapDiffusion diffusion;
    private readonly int stride;
    private readonly double[] diagonal;
    private readonly double[] ahead;

    public GaussianSweep(GaussianChain first, GaussianChain second, GapGrid grid, Stages stages, double longestStep)
    {
        (this.first, this.second, Grid, rules) = (first, second, grid, stages.Rules);
        diffusion = new GapDiffusion(grid, longestStep);
        stride = first.Rungs.Top + 2 + Lanes.Most;
        diagonal = new double[rules.Length * Fields * grid.Count * stride];
        ahead = new double[rules.Length * Aheads * grid.Count * Lanes.Most];
    }

    public GapGrid Grid { get; }

    /// <summary>Null for independent arms.</summary>
    public Coupling? Coupling { get; init; }

    /// <summary>
    /// Each arm's covariance with its lead, and the gap's variance, on the rungs with these variances.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public (T Lead1, T Lead2, T Variance) Gap<T>(T variance1, T variance2)
        where T : struct, ILanes<T> => Coupling is null
        ? (variance1, variance2, variance1 + variance2)
        : Coupling.After(variance1 / first.Variance(0), variance2 / second.Variance(0));

    /// <summary>Runs the sweep, and offers each pair of rungs to the visitor while it can be read.</summary>
    public void Run(RunControl run, Action<int, int>? visit = null) =>
        Lanes.Run(run.Width, new Job(this, run, visit));

    /// <summary>V / φ(z) and the benefits over φ(z), on the current diagonal.</summary>
    [MethodImpl(Lanes.Inline)]
    public ValueAndBenefits Read(int stage, int rung1, int node) => new(
        diagonal[At(stage, ValueField, node) + rung1],
        diagonal[At(stage, BenefitField, node) + rung1],
        diagonal[At(stage, BenefitField + 1, node) + rung1]);

    private int At(int stage, int field, int node) => (((stage * Fields) + field) * Grid.Count + node) * stride;

    private Span<double> Ahead(int stage, int arm) =>
        ahead.AsSpan((stage * Aheads + 2 * arm) * Grid.Count * Lanes.Most, 2 * Grid.Count * Lanes.Most);

    private void Sweep<T>(RunControl run, Action<int, int>? visit)
        where T : struct, ILanes<T>
    {
        int last = first.Rungs.Top + second.Rungs.Top;
        for (int sum = last - 1; sum >= 0; sum--)
        {
            int low = Math.Max(0, sum - second.Rungs.Top), high = Math.Min(sum, first.Rungs.Top);

            // Upwards, so that a rung is overwritten only after the rung below has read it.
            for (int rung = low; rung <= high; rung += T.Count)
                Solve(Column<T>(0, rung, high, sum), Column<T>(1, rung, high, sum), rung);
            for (int rung = low; visit is not null && rung <= high; rung++)
                visit(rung, sum - rung);
            run.Checkpoint(1 - (double)sum / last);
        }
    }

    /// <summary>One arm's rung in each lane. Lanes past the diagonal's end repeat its last pair.</summary>
    [MethodImpl(Lanes.Hot)]
    private RungLanes<T> Column<T>(int arm, int rung1, int high, int sum)
        where T : struct, ILanes<T>
    {
        const int Most = Lanes.Most;
        var chain = arm == 0 ? first : second;
        Span<double> lanes = stackalloc double[4 * Most];
        for (int lane = 0; lane < T.Count; lane++)
        {
            int rung = Math.Min(rung1 + lane, high);
            rung = arm == 0 ? rung : sum - rung;
            (lanes[lane], lanes[Most + lane]) =
                (chain.Variance(rung), chain.Variance(Math.Min(rung + 1, chain.Rungs.Top)));
            (lanes[2 * Most + lane], lanes[3 * Most + lane]) = (chain.Rungs.Rate[rung], chain.Rungs.Carry[rung]);
        }

        return new(T.Load(in lanes[0]), T.Load(in lanes[Most]), T.Load(in lanes[2 * Most]), T.Load(in lanes[3 * Most]));
    }

    [MethodImpl(Lanes.Hot)]
    private void Solve<T>(in RungLanes<T> one, in RungLanes<T> two, int rung1)
        where T : struct, ILanes<T>
    {
        var (lead1, lead2, variance) = Gap(one.Variance, two.Variance);
        LookAhead(0, T.Min(Gap(one.NextVariance, two.Variance).Variance / variance, 1), rung1 + 1);
        LookAhead(1, T.Min(Gap(one.Variance, two.NextVariance).Variance / variance, 1), rung1);

        // Regrets are in units of the gap's deviation, so the rates take its power.
        T unit = rules[0].Power == 2 ? variance : PowerShares.Raise(variance, rules[0].Power / 2);
        var rates = new Pair<T>(one.Rate / unit, two.Rate / unit);
        var information = new Pair<T>(Information(one, lead1 / variance), Information(two, lead2 / variance));
        for (int node = 0; node < Grid.Count; node++)
        {
            var posterior = Grid.Posteriors[node];
            var bellman = new LadderBellmanStep<T>(
                new(posterior.Regret1, posterior.Regret2), new(posterior.Chance1, posterior.Chance2), information);
            Settle(bellman, rates, new(one.Carry, two.Carry), unit, node, rung1);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static T Information<T>(in RungLanes<T> arm, T share)
        where T : struct, ILanes<T> => T.LessThan(0, arm.Rate) & (share * share);

    /// <summary>
    /// Takes expectations over one arm's next rung, where the gap has the given share of its variance.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void LookAhead<T>(int arm, T varianceLeft, int column)
        where T : struct, ILanes<T>
    {
        diffusion.Prepare(varianceLeft);
        T shrink = T.Sqrt(varianceLeft);
        for (int stage = 0; stage < rules.Length; stage++)
        {
            var target = Ahead(stage, arm);
            int values = At(stage, ValueField, 0) + column, excesses = At(stage, ExcessField + arm, 0) + column;
            for (int node = 0; node < Grid.Count; node++)
            {
                (shrink * T.Load(in diagonal[values + node * stride])).Store(ref target[2 * node * T.Count]);
                (shrink * T.Load(in diagonal[excesses + node * stride])).Store(ref target[(2 * node + 1) * T.Count]);
            }

            diffusion.Apply<T>(target);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Settle<T>(
        in LadderBellmanStep<T> bellman, in Pair<T> rates, in Pair<T> carries, T unit, int node, int rung1)
        where T : struct, ILanes<T>
    {
        T density = Grid.Density[node], perDensity = 1 / Grid.Density[node];
        Pair<T> benefits = default;
        for (int stage = 0; stage < rules.Length; stage++)
        {
            ref double one = ref Ahead(stage, 0)[2 * node * T.Count], two = ref Ahead(stage, 1)[2 * node * T.Count];
            T future1 = T.Load(in one), future2 = T.Load(in two);
            var futures = new Pair<T>(
                density * T.MultiplyAdd(carries.First, T.Load(in one, T.Count), future1),
                density * T.MultiplyAdd(carries.Second, T.Load(in two, T.Count), future2));
            T value = perDensity * bellman.Step(rules[stage], rates, futures, ref benefits);
            value.Store(ref diagonal[At(stage, ValueField, node) + rung1]);
            (value - future1).Store(ref diagonal[At(stage, ExcessField, node) + rung1]);
            (value - future2).Store(ref diagonal[At(stage, ExcessField + 1, node) + rung1]);
            (benefits.First * perDensity * unit).Store(ref diagonal[At(stage, BenefitField, node) + rung1]);
            (benefits.Second * perDensity * unit).Store(ref diagonal[At(stage, BenefitField + 1, node) + rung1]);
        }
    }

    private readonly record struct RungLanes<T>(T Variance, T NextVariance, T Rate, T Carry);

    private sealed class Job(GaussianSweep sweep, RunControl run, Action<int, int>? visit) : IVectorJob<bool>
    {
        public bool Run<T>()
            where T : struct, ILanes<T>
        {
            sweep.Sweep<T>(run, visit);
            return true;
        }
    }
}
