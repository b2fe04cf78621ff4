using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>
/// The world of eight trials, one in each lane: the true means, and a stream of rewards for every arm. All of it
/// follows from the seed and the trial's number, so every policy meets the same world.
/// </summary>
internal sealed class TrialGroup
{
    private const int Width = RandomLanes.Count;
    private const ulong DrawsPerReward = 2;

    // The numbers of a trial's streams. Arm k's rewards come from FirstRewardStream + k.
    private const int TruthStream = 0;
    private const int PlayerStream = 1;
    private const int FirstRewardStream = 2;

    private readonly SimulationPlan plan;
    private readonly BeliefKind family;
    private readonly BetaSampler sampler = new(1);
    private readonly ulong[] trialKeys = new ulong[Width];

    private readonly ArmLanes[] arms;
    private Vector512<double> bestMeans;
    private Vector512<double> inUse;

    public TrialGroup(SimulationPlan plan)
    {
        this.plan = plan;
        family = ArmSet.Family(plan.Arms);
        // A known arm has no noise of its own: it borrows that of the first unknown arm.
        double usual = Array.Find(plan.Arms, arm => !arm.IsKnown).NoiseVariance;
        arms = Array.ConvertAll(
            plan.Arms, arm => new ArmLanes { Noise = Math.Sqrt(arm.IsKnown ? usual : arm.NoiseVariance) });
    }

    /// <summary>The lanes that hold a trial: all eight, except at the very end.</summary>
    public int Count { get; private set; }

    /// <summary>For each lane, the key to a policy's own random choices.</summary>
    public ulong[] PlayerKeys { get; } = new ulong[Width];

    public void Draw(int firstTrial)
    {
        Count = Math.Min(Width, plan.Options.Trials - firstTrial);
        inUse = Vector512.LessThan(Vector512<double>.Indices, Vector512.Create((double)Count));
        for (int lane = 0; lane < Width; lane++)
            trialKeys[lane] = RandomStream.Key(unchecked((ulong)plan.Options.Seed), firstTrial + lane);
        RandomLanes.Under(trialKeys, PlayerStream).States.CopyTo(PlayerKeys);
        for (int arm = 0; arm < plan.Arms.Length; arm++)
            arms[arm].Key = RandomLanes.Under(trialKeys, FirstRewardStream + arm).States;
        DrawMeans();
    }

    /// <summary>Pulls one arm in each lane. Adds the regret, and returns the rewards.</summary>
    [MethodImpl(Lanes.Hot)]
    public Vector512<double> Pull(Vector512<long> chosen, ref Vector512<double> regret)
    {
        // Masking every arm measures quicker than gathering from one, and any policy reads every arm anyway.
        var (mean, noise) = (Vector512<double>.Zero, Vector512<double>.Zero);
        var (key, pulls) = (Vector512<ulong>.Zero, Vector512<ulong>.Zero);
        for (int index = 0; index < arms.Length; index++)
        {
            ref var arm = ref arms[index];
            var pulled = Vector512.Equals(chosen, Vector512.Create((long)index)).AsUInt64();
            mean |= pulled.AsDouble() & arm.Mean;
            noise |= pulled.AsDouble() & Vector512.Create(arm.Noise);
            key |= pulled & arm.Key;
            pulls |= pulled & arm.Pulls;
            arm.Pulls += pulled & Vector512<ulong>.One;
        }

        regret += inUse & (bestMeans - mean);
        var random = new RandomLanes(key + pulls * unchecked(DrawsPerReward * RandomStream.Increment));
        return family == BeliefKind.Beta ? Bernoulli(mean, random.NextUniform()) : mean + noise * random.NextNormal();
    }

    /// <summary>Adds each arm's pulls to the totals, and puts its rewards back to the first for the next policy.</summary>
    public void Rewind(Span<double> totalPulls)
    {
        for (int arm = 0; arm < arms.Length; arm++)
        {
            totalPulls[arm] += Vector512.Sum(arms[arm].Pulls & inUse.AsUInt64());
            arms[arm].Pulls = Vector512<ulong>.Zero;
        }
    }

    /// <summary>A known mean outside [0, 1] cannot be a rate, so that arm pays its mean.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Bernoulli(Vector512<double> mean, Vector512<double> uniform)
    {
        var one = Vector512<double>.One;
        var isRate = Vector512.GreaterThanOrEqual(mean, Vector512<double>.Zero) & Vector512.LessThanOrEqual(mean, one);
        return Vector512.ConditionalSelect(isRate, one & Vector512.LessThan(uniform, mean), mean);
    }

    private void DrawMeans()
    {
        Span<ulong> keys = stackalloc ulong[Width];
        var random = RandomLanes.Under(trialKeys, TruthStream);
        random.States.CopyTo(keys);
        sampler.Seed(keys);
        bestMeans = Vector512.Create(double.NegativeInfinity);
        for (int arm = 0; arm < plan.Arms.Length; arm++)
        {
            var mean = plan.Truth is { } truth ? Vector512.Create(truth[arm]) : FromPrior(plan.Arms[arm], ref random);
            arms[arm].Mean = mean;
            bestMeans = Vector512.Max(bestMeans, mean);
        }
    }

    private Vector512<double> FromPrior(in Belief arm, ref RandomLanes random)
    {
        if (arm.Kind != BeliefKind.Beta)
            return Vector512.Create(arm.Mean) + Math.Sqrt(arm.Variance) * random.NextNormal();
        Span<Vector512<double>> logOdds = [default];
        sampler.DrawLogOdds([Vector512.Create(arm.Alpha), Vector512.Create(arm.Beta)], logOdds);
        return Vector512<double>.One / (Vector512<double>.One + Vector512.Exp(-logOdds[0]));
    }

    private struct ArmLanes
    {
        public Vector512<double> Mean;
        public Vector512<ulong> Key;
        public Vector512<ulong> Pulls;
        public double Noise;
    }
}
