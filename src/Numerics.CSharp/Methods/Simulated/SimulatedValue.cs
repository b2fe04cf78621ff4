using MathNet.Numerics.Statistics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Simulated;

/// <summary>The value of any policy on any arms, by simulation.</summary>
/// <remarks>
/// Equation: V = E Σ rᵖ, by importance sampling: the true means are drawn with the best two tied.
/// State: every arm's belief, after lumps of pulls as on a ladder.
/// Guarantee: none. The error is three standard errors, plus allowances for the lumps and for the runs' ends.
/// Spec: Bellman.
/// </remarks>
internal sealed class SimulatedValue(Belief[] arms, Policy policy, IAllocator allocator, SolveOptions options)
{
    // Derived: nearer to 1, the variance of the importance-sampled runs is infinite.
    private const double LeastPower = 1.5;

    // The posterior's documented range, and counts that leave a run room to grow.
    private const double LeastShape = 1e-3, MostCount = 1e14;

    // Tuned; the coverage study in bench/ guards them. Only a given tolerance pays for a finer spacing than the second.
    private const double UsualSpacing = 0.1, FinestUnaskedSpacing = 0.04, FinestSpacing = 0.01;
    private const double UsualTolerance = 0.019, StandardErrors = 3;

    // A block draws its runs' thresholds by systematic sampling, so only whole blocks are independent.
    private const int RunsInBlock = 16, FirstBlocks = 24;

    // Tuned: the probes of a policy that may not learn, and the part of their cost that may come late.
    private const int Probes = 32;
    private const double MostLate = 0.01;

    private readonly TopTie tie = new(arms);

    private bool ReadsPosterior =>
        policy.Definition.NeedsSolving || policy.Definition.Reads(arms.Length) != PosteriorDetail.None;

    public static bool Covers(Belief[] arms, double power) =>
        power >= LeastPower && ArmSet.CountUnknown(arms).Unknowns <= Limits.SimulatedValueArms
        && LumpedRun.HighestCount(arms) <= MostCount && !arms.Any(arm => arm.Skew.LeastShape < LeastShape);

    /// <summary>The value without the allocation. The allowance is a further relative error of the caller's.</summary>
    public PolicyValue Solve(double allowance, RunControl run)
    {
        if (!policy.HasFiniteValue && Probe(run) is { } unsettled)
            return unsettled;
        if (!(tie.AtPrior.Likelihood > 1e-250))
            return Estimate(0, 0);

        double tolerance = options.Tolerance ?? UsualTolerance + allowance;
        double bias = BiasBySpacing(), finest = options.Tolerance is null ? FinestUnaskedSpacing : FinestSpacing;
        double spacing = Math.Clamp(tolerance / 3 / bias, finest, UsualSpacing);
        double unplayed = Math.Pow(LumpedRun.HighestCount(arms) / LumpedRun.LastCount(arms), (options.Power - 1) / 2);
        allowance += bias * spacing + unplayed;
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
                return Estimate(value, value == 0 ? 0 : (noise + allowance) * value);
            wave = (int)Math.Ceiling(blocks.Count * Math.Min(growth - 1, 15));
        }
    }

    /// <summary>
    /// Tuned: lumps move the value by about this times their spacing, at most. Their worth is reckoned for Gaussian
    /// arms and squared regret, so it is further off for rare outcomes, and for other powers.
    /// </summary>
    private double BiasBySpacing() =>
        0.07 + 0.4 * arms.Max(arm => Rarity(arm.Skew)) + 0.5 * Math.Abs(options.Power - 2);

    private static double Rarity(Skew skew) =>
        Math.Clamp(Math.Max(skew.Lopsidedness / Math.Sqrt(skew.LeastShape), 1 - skew.LeastShape), 0, 1);

    private static PolicyValue Stuck(Belief[] belief) =>
        new(ValueMethod.Simulation.Name(), [], Outcome.Infinite(belief));

    private PolicyValue Estimate(double value, double error) =>
        new(ValueMethod.Simulation.Name(), [], Outcome.Estimate(value, error, policy.HasFiniteValue));

    /// <summary>Null if the policy's regret dies out in every probe.</summary>
    private PolicyValue? Probe(RunControl run)
    {
        var probes = new (double All, double Late, Belief[]? StuckAt)[Probes];
        run.For(Probes, at =>
        {
            var probe = new LumpedRun(arms, allocator, tie, options.Power);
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
        var runs = new LumpedRun(arms, allocator, tie, options.Power);
        double total = 0, shift = new RandomStream(key).NextUniform();
        for (int at = 0; at < RunsInBlock && runs.StuckAt is null; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            total += runs.Estimate(RandomStream.Key(key, at), spacing, (at + shift) / RunsInBlock);
        }

        return new(total / RunsInBlock, WorkOf(runs.Steps), runs.StuckAt);
    }

    /// <summary>Tuned: about the microseconds that some steps take.</summary>
    private double WorkOf((long All, long Exact) steps)
    {
        double count = arms.Length, asking = ReadsPosterior ? 0 : 2 * count;
        double guiding = policy.IsGuided ? 0.6 * count * Math.Clamp(policy.Steps, 1, 4) : 0;
        return steps.All * (1 + count * (0.1 + count / 100) + asking + guiding) + steps.Exact * 20 * count;
    }

    private sealed record Block(double Mean, double Work, Belief[]? StuckAt);
}
