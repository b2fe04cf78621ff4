using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Simulated;

/// <summary>
/// Runs under a prior of scenarios, in lumps of pulls as in <see cref="LumpedRun"/>. Most of a value can come from the
/// rare case in which the favorite is not the best, so half of the runs draw such a scenario (importance sampling).
/// </summary>
internal sealed class ScenarioRun : IValueRun
{
    // Tuned. No run is stopped before the chance of missing the best arm has fallen to this part.
    private const double SureSurvival = 0.03;

    // Tuned: a probe's spacing, and the multiples of an arm's first count at which it is late and ends.
    private const double ProbeSpacing = 0.5, Late = 1e10, Last = 1e12;

    private readonly ScenarioBelief prior, belief;
    private readonly Situation now;
    private readonly PolicyRule rule;
    private readonly double power, priorUpset, priorMissing;
    private readonly int favorite;
    private readonly double[] shares, rates, lumps, firstCounts, proposal;
    private RandomStream random;
    private int truth;

    public ScenarioRun(ScenarioBelief start, IAllocator policy, double power)
    {
        (prior, belief, this.power) = ((ScenarioBelief)start.Copy(), (ScenarioBelief)start.Copy(), power);
        int arms = prior.ArmCount;
        (now, rule) = (new Situation(belief), IRuleSource.RuleOf(policy, arms));
        (shares, rates, lumps) = (new double[arms], new double[arms], new double[arms]);
        firstCounts = [.. Enumerable.Range(0, arms).Select(FirstCount)];
        double[] chances = prior.Summarize(PosteriorDetail.Chances).Chances;
        favorite = Array.IndexOf(chances, chances.Max());
        (priorUpset, priorMissing) = (ChanceOfUpset(prior), ChanceOfMissing(prior));
        proposal = [.. prior.Weights];
        for (int at = 0; at < proposal.Length && priorUpset > 0; at++)
            proposal[at] *= IsUpset(prior.Possible[at]) ? 0.5 + 0.5 / priorUpset : 0.5;
    }

    public double Work { get; private set; }

    public Belief[]? StuckAt { get; private set; }

    /// <summary>The chance that Thompson Sampling would pull an arm that is not a best one.</summary>
    public static double ChanceOfMissing(ScenarioBelief belief)
    {
        double[] chances = belief.Summarize(PosteriorDetail.Chances).Chances;
        var weights = belief.Weights;
        double missing = 0;
        for (int at = 0; at < weights.Length; at++)
        {
            int[] best = belief.Table.BestArms[belief.Possible[at]];
            double hit = 0;
            foreach (int arm in best)
                hit += chances[arm];

            // Near 1 the difference would be rounding. What it stands for is counted from the other scenarios' side.
            missing += hit < 1 - 1e-12 ? weights[at] * (1 - hit) : 0;
        }

        return missing;
    }

    public double Estimate(ulong key, double spacing, double threshold)
    {
        Start(key, proposal);
        double total = 0, survival = 1;
        while (true)
        {
            double weight = priorUpset > 0 ? 2 / (1 + ChanceOfUpset(belief) / priorUpset) : 1;
            double left = Minimizer.Raise(weight * ChanceOfMissing(belief) / priorMissing, Math.Min(1, power - 1));
            survival = Math.Min(survival, left / SureSurvival);
            if (survival < threshold || Step(spacing) is not { } cost)
                return total;
            total += cost * weight / survival;
        }
    }

    public (double All, double Late) Probe(ulong key)
    {
        Start(key, proposal);
        double all = 0, late = 0;
        while (Step(ProbeSpacing) is { } cost)
            (all, late) = (all + cost, late + (Progress() > Late ? cost : 0));
        return (all, late);
    }

    private void Start(ulong key, double[] law)
    {
        belief.CopyFrom(prior);
        (random, StuckAt) = (new RandomStream(key), null);
        truth = prior.Possible[Categorical.Draw(law, random.NextUniform())];
    }

    /// <summary>The pulls that it takes to tell the arm's two furthest means apart.</summary>
    private double FirstCount(int arm)
    {
        double[] means = [.. prior.Likely.Select(scenario => prior.Table.Observed(scenario)[arm])];
        double noise = Math.Min(Noise(means.Min()), Noise(means.Max()));
        return Math.Min(noise / Math.Pow(means.Max() - means.Min(), 2), 1e18 / Last) is > 1 and var count ? count : 1;

        double Noise(double mean) => prior.Rewards.Variance(mean, prior.Table.NoiseVariance);
    }

    private bool IsUpset(int scenario) => prior.Table.Rewards(scenario)[favorite] < prior.Table.Tops[scenario];

    private double ChanceOfUpset(ScenarioBelief at)
    {
        var weights = at.Weights;
        double chance = 0;
        for (int place = 0; place < weights.Length; place++)
            chance += weights[place] > 0 && IsUpset(at.Possible[place]) ? weights[place] : 0;
        return chance;
    }

    private double Progress()
    {
        double most = 0;
        for (int arm = 0; arm < firstCounts.Length; arm++)
            most = Math.Max(most, Made(arm) / firstCounts[arm]);
        return most;
    }

    private long Made(int arm) => belief.Seen(arm).Pulls - prior.Seen(arm).Pulls;

    /// <summary>Takes a step, and returns the cost of its rounds; null if the run is over.</summary>
    private double? Step(double spacing)
    {
        Work += belief.Work / 1000;
        rule(now, shares);
        double[] regrets = belief.Summarize(PosteriorDetail.Regrets).Regrets;
        double regret = 0, rate = 0;
        for (int arm = 0; arm < shares.Length; arm++)
        {
            regret += shares[arm] * regrets[arm];

            // A value is spread evenly over the logarithm of the count, so a lump is worth less than its pulls.
            double count = firstCounts[arm] + Made(arm), pulls = lumps[arm] = Math.Max(1, Math.Floor(spacing * count));
            bool teaches = shares[arm] > 0 && !belief.IsKnown(arm);
            rate += rates[arm] = teaches ? shares[arm] * (1 + (pulls - 1) / (2 * count)) / pulls : 0;
        }

        StuckAt = rate == 0 && regret > 0 ? [.. belief.Arms] : null;
        if (rate == 0 || Progress() > Last)
            return null;
        int pulled = Categorical.Draw(rates, rate * random.NextUniform());
        double mean = prior.Table.Observed(truth)[pulled];
        belief.Observe(pulled, (long)lumps[pulled], prior.Rewards.DrawTotal(
            mean, prior.Table.NoiseVariance, lumps[pulled], ref random));
        return regret / rate * Minimizer.Raise(regret, power - 1);
    }
}
