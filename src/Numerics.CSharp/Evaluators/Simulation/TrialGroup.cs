using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>
/// The world of eight trials, one in each lane: the true means, and a stream of rewards for every arm. All of it
/// follows from the seed and the trial's number, so every policy meets the same world.
/// </summary>
internal sealed class TrialGroup
{
    private const int Width = RandomLanes.Count;

    // The numbers of a trial's streams. Arm k's rewards come from FirstRewardStream + k.
    private const int TruthStream = 0;
    private const int PlayerStream = 1;
    private const int FirstRewardStream = 2;

    private readonly SimulationPlan plan;
    private readonly BeliefKind family;
    private readonly BetaSampler sampler = new();
    private readonly ulong[] trialKeys = new ulong[Width];

    // Indexed by arm · Width + lane.
    private readonly double[] means;
    private readonly ulong[] firstStates;
    private readonly ulong[] states;

    private readonly double[] noiseDeviations;
    private Vector512<double> bestMeans;
    private Vector512<double> inUse;

    public TrialGroup(SimulationPlan plan)
    {
        this.plan = plan;
        family = ArmSet.Family(plan.Arms);
        means = new double[plan.Arms.Length * Width];
        (firstStates, states) = (new ulong[means.Length], new ulong[means.Length]);
        // A known arm has no noise of its own: it borrows that of the first unknown arm.
        double usual = Array.Find(plan.Arms, arm => !arm.IsKnown).NoiseVariance;
        noiseDeviations = Array.ConvertAll(plan.Arms, arm => Math.Sqrt(arm.IsKnown ? usual : arm.NoiseVariance));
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
            RandomLanes.Under(trialKeys, FirstRewardStream + arm).States.CopyTo(firstStates, arm * Width);
        DrawMeans();
    }

    /// <summary>Puts every arm's rewards back to the first, for the next policy.</summary>
    public void Rewind() => firstStates.CopyTo(states, 0);

    /// <summary>Pulls one arm in each lane. Counts the pulls, adds their regret, and returns the rewards.</summary>
    [MethodImpl(Lanes.Hot)]
    public Vector512<double> Pull(Vector512<long> arms, Span<double> pulls, ref Vector512<double> regret)
    {
        var cells = arms * Width + Vector512<long>.Indices;
        var mean = Gather(means, cells);
        var random = new RandomLanes(Gather(MemoryMarshal.Cast<ulong, double>(states), cells).AsUInt64());
        var rewards = family == BeliefKind.Beta
            ? Bernoulli(mean, random.NextUniform())
            : mean + Gather(noiseDeviations, arms) * random.NextNormals().First;
        var advanced = random.States;
        for (int lane = 0; lane < Count; lane++)
        {
            states[cells[lane]] = advanced[lane];
            pulls[(int)arms[lane]]++;
        }

        regret += inUse & (bestMeans - mean);
        return rewards;
    }

    /// <summary>A known mean outside [0, 1] cannot be a rate, so that arm pays its mean.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Bernoulli(Vector512<double> mean, Vector512<double> uniform)
    {
        var one = Vector512<double>.One;
        var isRate = Vector512.GreaterThanOrEqual(mean, Vector512<double>.Zero) & Vector512.LessThanOrEqual(mean, one);
        return Vector512.ConditionalSelect(isRate, one & Vector512.LessThan(uniform, mean), mean);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Gather(ReadOnlySpan<double> items, Vector512<long> at) => Vector512.Create(
        items[(int)at[0]], items[(int)at[1]], items[(int)at[2]], items[(int)at[3]],
        items[(int)at[4]], items[(int)at[5]], items[(int)at[6]], items[(int)at[7]]);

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
            mean.CopyTo(means, arm * Width);
            bestMeans = Vector512.Max(bestMeans, mean);
        }
    }

    private Vector512<double> FromPrior(in Belief arm, ref RandomLanes random)
    {
        if (arm.Kind != BeliefKind.Beta)
            return Vector512.Create(arm.Mean) + Math.Sqrt(arm.Variance) * random.NextNormals().First;
        var logOdds = sampler.DrawLogOdds(Vector512.Create(arm.Alpha), Vector512.Create(arm.Beta));
        return Vector512<double>.One / (Vector512<double>.One + Vector512.Exp(-logOdds));
    }
}
