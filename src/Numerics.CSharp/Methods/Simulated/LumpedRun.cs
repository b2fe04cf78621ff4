using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Simulated;

/// <summary>
/// Runs of one policy that go on for ever in a few hundred steps, on one thread. As on a ladder, a step is a lump of
/// pulls of one arm, a fixed fraction of its count, and is taken at the rate at which the policy would make them.
/// </summary>
internal sealed class LumpedRun(Belief[] prior, IAllocator policy, TopTie tie, double power) : IValueRun
{
    // Tuned. Where the favorite is the best but for this chance, single precision has too few digits of the rest.
    private const double LeastChance = 1e-3;

    // Tuned. No run is stopped before its value has fallen to this part.
    private const double SureSurvival = 0.5;

    // Tuned: a probe's spacing, the part of the last count from which it is late, and the least regret that counts
    // as nonzero, as a part of the first round's.
    private const double ProbeSpacing = 0.5, Late = 0.01, LeastRegret = 1e-6;

    private readonly PolicyRule rule = IRuleSource.RuleOf(policy, prior.Length);
    private readonly RunningPosterior posterior = new(prior.Length);
    private readonly BetaSampler sampler = new(1);
    private readonly Belief[] arms = new Belief[prior.Length];
    private Situation? now;
    private readonly double[] truth = new double[prior.Length], shares = new double[prior.Length];
    private readonly double[] rates = new double[prior.Length], lumps = new double[prior.Length];
    private readonly double lastCount = LastCount(prior);
    private RandomStream random;
    private double firstRegret;

    // The steps of all runs so far, and those of them that took the exact posterior.
    private (long All, long Exact) steps;

    /// <summary>About the microseconds of a step.</summary>
    public double StepWork { get; init; }

    public double Work => steps.All * StepWork + steps.Exact * 20.0 * prior.Length;

    public Belief[]? StuckAt { get; private set; }

    /// <summary>The count at which an arm is known. Its pulls must still fit in a long.</summary>
    public static double LastCount(Belief[] arms) => Math.Min(1e10 * HighestCount(arms), 1e18);

    public static double HighestCount(Belief[] arms) => arms.Max(arm => arm.IsKnown ? 1 : Math.Max(1, arm.Count));

    /// <summary>
    /// One estimate of the value, from a tied world. The run ends by Russian roulette: its chance to go on falls with
    /// the tie's spread, as what is left of the value does, and it stops once that chance is under the threshold.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public double Estimate(ulong key, double spacing, double threshold)
    {
        Start(key);
        double top = tie.Draw(sampler, ref random, truth);
        double total = 0, leastSpread = tie.AtPrior.Spread, survival = 1;
        while (true)
        {
            var summary = Summarize();
            var (likelihood, spread) = tie.At(arms, summary);
            if (spread < leastSpread)
            {
                double left = Minimizer.Raise(Math.Sqrt((leastSpread = spread) / tie.AtPrior.Spread), power - 1);
                survival = Math.Min(1, left / SureSurvival);
            }

            if (survival < threshold || !(likelihood > 0) || Step(summary, spacing, spread) is not { } cost)
                return total;
            total += cost * (tie.AtPrior.Likelihood / likelihood) / survival;
            if (IsTieKnown(top))
                return total;
        }
    }

    /// <summary>Tied means would hide regret that lasts far from a tie.</summary>
    public (double All, double Late) Probe(ulong key)
    {
        Start(key);
        for (int arm = 0; arm < arms.Length; arm++)
            truth[arm] = arms[arm].Family.Quantile(arms[arm], random.NextUniform());
        double all = 0, late = 0;
        while (Step(Summarize(), ProbeSpacing, spread: 0) is { } cost)
        {
            all += cost;
            late += Array.Exists(arms, arm => arm.Pulls > Late * lastCount) ? cost : 0;
        }

        return (all, late);
    }

    /// <summary>Two known arms have no overlap, so from then on the tie's likelihood would be far too low.</summary>
    private bool IsTieKnown(double top)
    {
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (truth[arm] == top && !arms[arm].IsKnown)
                return false;
        }

        return true;
    }

    private void Start(ulong key)
    {
        prior.CopyTo(arms, 0);
        posterior.Forget();
        (random, StuckAt, firstRegret) = (new RandomStream(key), null, double.NaN);
        Span<ulong> keys = stackalloc ulong[RandomLanes.Count];
        for (int lane = 0; lane < keys.Length; lane++)
            keys[lane] = RandomStream.Key(key, lane);
        sampler.Seed(keys);
    }

    private PosteriorSummary Summarize()
    {
        var summary = posterior.Summarize(arms);
        bool isExact = Array.Exists(summary.Chances, chance => chance > 1 - LeastChance);
        steps = (steps.All + 1, steps.Exact + (isExact ? 1 : 0));
        return isExact ? Posterior.Summarize(arms) : summary;
    }

    /// <summary>Takes a step, and returns the cost of its rounds; null if the policy pulls no unknown arm.</summary>
    [MethodImpl(Lanes.Hot)]
    private double? Step(PosteriorSummary summary, double spacing, double spread)
    {
        now ??= new Situation(new IndependentBeliefs(arms));
        ((IndependentBeliefs)now.Belief).Changed(summary);
        rule(now, shares);
        double regret = 0, rate = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            regret += shares[arm] * summary.Regrets[arm];
            rate += rates[arm] = shares[arm] > 0 && !arms[arm].IsKnown ? shares[arm] / Lump(arm, spacing, spread) : 0;
        }

        firstRegret = double.IsNaN(firstRegret) ? regret : firstRegret;
        if (rate == 0)
        {
            StuckAt = regret > LeastRegret * firstRegret ? [.. arms] : null;
            return null;
        }

        Pull(Categorical.Draw(rates, rate * random.NextUniform()));
        return regret / rate * Minimizer.Raise(regret, power - 1);
    }

    /// <summary>
    /// Sets the arm's next lump, and returns how many first pulls it is worth: an arm's benefit falls like its count to
    /// the power −3/2, and faster for a higher power. An arm that holds little of the spread takes longer steps.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private double Lump(int arm, double spacing, double spread)
    {
        double count = arms[arm].Count, held = Math.Min(1, arms[arm].SteinFactor / spread);
        double pulls = lumps[arm] = Math.Max(1, Math.Floor(count * Math.Min(1, spacing / Math.Sqrt(held))));
        return pulls / (1 + (1.5 + (power - 2) / 2 * held) * (pulls - 1) / (2 * (count + 1)));
    }

    private void Pull(int arm)
    {
        double total = arms[arm].Family.Rewards.DrawTotal(truth[arm], arms[arm].NoiseVariance, lumps[arm], ref random);
        var after = arms[arm].Observe((long)lumps[arm], total);
        arms[arm] = after.Count < lastCount ? after : after.AsKnown();
        if (arms[arm].IsKnown)
            posterior.Forget();
        else
            posterior.Update(arm, after);
    }
}
