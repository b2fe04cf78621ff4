using MathNet.Numerics.Statistics;
using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Simulated;

/// <summary>The value of a policy, by simulation.</summary>
/// <remarks>
/// Equation: V = E Σ rᵖ, by importance sampling: the true means are drawn from where most of the value lies.
/// State: the belief, after lumps of pulls as on a ladder.
/// Guarantee: none. The error is three standard errors, plus allowances for the lumps and for the runs' ends.
/// Spec: Bellman.
/// </remarks>
internal abstract class SimulatedValue(Policy policy, SolveOptions options)
{
    // Derived: nearer to 1, the variance of the importance-sampled runs is infinite.
    protected const double LeastPower = 1.5;

    // Tuned; the coverage study in bench/ guards them.
    private const double UsualSpacing = 0.1, FinestSpacing = 0.01;
    private const double UsualTolerance = 0.019;

    // Tuned: the probes of a policy that may not learn, and the part of their cost that may come late.
    private const int Probes = 32;
    private const double MostLate = 0.01;

    protected Policy Policy => policy;

    protected SolveOptions Options => options;

    /// <summary>
    /// A block draws its runs' thresholds by systematic sampling, so only whole blocks are independent.
    /// </summary>
    protected virtual int RunsInBlock => 16;

    protected virtual int FirstBlocks => 24;

    /// <summary>Tuned: only a given tolerance pays for a finer spacing.</summary>
    protected virtual double FinestUnaskedSpacing => 0.04;

    protected virtual double StandardErrors => 3;

    /// <summary>Whether the value has underflowed.</summary>
    protected abstract bool IsNegligible { get; }

    /// <summary>Tuned: for squared regret, lumps move the value by about this times their spacing, at most.</summary>
    protected abstract double BiasBySpacing { get; }

    /// <summary>The part of the value that lies beyond the runs' ends.</summary>
    protected virtual double Unplayed => 0;

    /// <summary>The value without the allocation. The allowance is a further relative error of the caller's.</summary>
    public PolicyValue Solve(double allowance, RunControl run)
    {
        if (Probe(run) is { } unsettled)
            return unsettled;
        if (IsNegligible)
            return Estimate(0, 0);

        double tolerance = options.Tolerance ?? UsualTolerance + allowance;
        double bias = BiasBySpacing + 0.5 * Math.Abs(options.Power - 2);
        double finest = options.Tolerance is null ? FinestUnaskedSpacing : FinestSpacing;
        double spacing = Math.Clamp(tolerance / 3 / bias, finest, UsualSpacing);
        allowance += bias * spacing + Unplayed;
        double budget = options.Tolerance is null ? Limits.SimulatedValueWork : Limits.RefinedSimulatedValueWork;
        double aim = Math.Max(tolerance - allowance, tolerance / 3);

        // Each wave is sized by those before it, from counted work alone, so any threads give the same digits.
        List<Block> blocks = [];
        for (int wave = FirstBlocks; ; run = run.Step(1, 2))
        {
            var (first, played) = (blocks.Count, new Block[wave]);
            int done = 0;
            var half = first == 0 ? run.Quiet : run.Step(0, 2);
            run.For(wave, at =>
            {
                played[at] = Play(first + at, spacing, run.Cancellation);
                half.Checkpoint((double)Interlocked.Increment(ref done) / played.Length);
            });
            blocks.AddRange(played);
            if (blocks.Find(block => block.StuckAt is not null) is { StuckAt: { } stuck })
                return Stuck(stuck);

            double value = blocks.Average(block => block.Mean);
            double noise = StandardErrors * blocks.Select(block => block.Mean / value).StandardDeviation()
                / Math.Sqrt(blocks.Count);
            double growth = Math.Min(1.1 * Math.Pow(noise / aim, 2), budget / blocks.Sum(block => block.Work));
            if (!(noise > aim && growth > 1.1))
                return Estimate(value, value == 0 ? 0 : Math.Max(noise + allowance, 1e-12) * value);
            wave = (int)Math.Ceiling(blocks.Count * Math.Min(growth - 1, 15));
        }
    }

    protected abstract IValueRun NewRun();

    private static PolicyValue Stuck(Belief[] belief) =>
        new(ValueMethod.Simulation.Name(), [], Outcome.Infinite(belief));

    private PolicyValue Estimate(double value, double error) =>
        new(ValueMethod.Simulation.Name(), [], Outcome.Estimate(value, error, policy.HasFiniteValue));

    /// <summary>Null if the value is known to be finite, or the policy's regret dies out in every probe.</summary>
    public PolicyValue? Probe(RunControl run)
    {
        if (policy.HasFiniteValue)
            return null;
        var probes = new (double All, double Late, Belief[]? StuckAt)[Probes];
        run.For(Probes, at =>
        {
            var probe = NewRun();
            var (all, late) = probe.Probe(RandomStream.Key(0, at));
            probes[at] = (all, late, probe.StuckAt);
        });
        return Array.Find(probes, probe => probe.StuckAt is not null).StuckAt is { } stuck ? Stuck(stuck)
            : probes.Sum(probe => probe.Late) <= MostLate * probes.Sum(probe => probe.All) ? null
            : PolicyValue.None(Outcome.Unsettled("the simulated values do not settle"));
    }

    private Block Play(int block, double spacing, CancellationToken cancellation)
    {
        ulong key = RandomStream.Key(1, block);
        var runs = NewRun();
        double total = 0, shift = new RandomStream(key).NextUniform();
        for (int at = 0; at < RunsInBlock && runs.StuckAt is null; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            total += runs.Estimate(RandomStream.Key(key, at), spacing, (at + shift) / RunsInBlock);
        }

        return new(total / RunsInBlock, runs.Work, runs.StuckAt);
    }

    private sealed record Block(double Mean, double Work, Belief[]? StuckAt);
}
