using System.Runtime.Intrinsics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>
/// The world of eight trials, one in each lane: the true means, and a stream of rewards for every arm. All of it
/// follows from the seed and the trial's number, so every policy meets the same world.
/// </summary>
internal sealed class TrialGroup
{
    private const int Width = RandomLanes.Count;
    private const ulong DrawsPerReward = 2;

    // Tuned: with up to about so many arms, masking every one is quicker than gathering from the chosen ones.
    private const int MostMaskedArms = 12;

    // The numbers of a trial's streams. Arm k's rewards come from FirstRewardStream + k.
    private const int TruthStream = 0;
    private const int PlayerStream = 1;
    private const int FirstRewardStream = 2;

    private readonly JointBelief prior;
    private readonly double[]? truth;
    private readonly long seed;
    private readonly RewardLaw rewards;
    private readonly BetaSampler sampler = new(1);
    private readonly ulong[] trialKeys = new ulong[Width];
    private readonly double[] noises;
    private readonly double[]? payoffs;

    // For each arm: the true mean of its observations, the key to its rewards, and how often it has been pulled.
    private readonly LaneArray means;
    private readonly LaneArray rewardKeys;
    private readonly LaneArray pulls;
    private readonly LaneArray gathered = new(4);

    // Each arm's total in each lane, for a caller that tallies them.
    private readonly double[] totals;

    private Vector512<double> bestMeans;
    private Vector512<double> inUse;

    /// <summary>Without a truth, each trial draws its true means from the arms' beliefs.</summary>
    public TrialGroup(JointBelief prior, double[]? truth, long seed)
    {
        (this.prior, this.truth, this.seed, rewards) = (prior.Copy(), truth, seed, prior.Rewards);
        double[] all = [.. Enumerable.Range(0, prior.ArmCount).Select(prior.Payoff)];
        payoffs = Array.TrueForAll(all, payoff => payoff == 1) ? null : all;
        noises = [.. Enumerable.Range(0, prior.ArmCount).Select(arm => Math.Sqrt(prior.NoiseVariance(arm)))];
        (means, rewardKeys, pulls) = (new(noises.Length), new(noises.Length), new(noises.Length));
        totals = new double[noises.Length * Width];
    }

    /// <summary>The lanes that hold a trial: all eight, except at the very end.</summary>
    public int Count { get; private set; }

    /// <summary>For each lane, the key to a policy's own random choices.</summary>
    public ulong[] PlayerKeys { get; } = new ulong[Width];

    public void Draw(int firstTrial, int trials)
    {
        Count = Math.Min(Width, trials - firstTrial);
        inUse = Vector512.LessThan(Vector512<double>.Indices, Vector512.Create((double)Count));
        for (int lane = 0; lane < Width; lane++)
            trialKeys[lane] = RandomStream.Key(unchecked((ulong)seed), firstTrial + lane);
        RandomLanes.Under(trialKeys, PlayerStream).States.CopyTo(PlayerKeys);
        for (int arm = 0; arm < noises.Length; arm++)
            rewardKeys.Span[arm] = RandomLanes.Under(trialKeys, FirstRewardStream + arm).States.AsDouble();
        DrawMeans();
    }

    /// <summary>Pulls one arm in each lane. Adds the regret, and returns the observations.</summary>
    [MethodImpl(Lanes.Hot)]
    public Vector512<double> Pull(Vector512<long> chosen, ref Vector512<double> regret)
    {
        var (mean, noise, random) = noises.Length > MostMaskedArms ? Gather(chosen) : Select(chosen);
        regret += inUse & (bestMeans - (payoffs is null ? mean : mean * Payoffs(chosen)));
        return rewards.DrawLanes(mean, noise, random);
    }

    /// <summary>Adds what a pull has shown to the arms' totals.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Tally(Vector512<long> chosen, Vector512<double> shown)
    {
        // A lane is read from memory, so each vector is stored once.
        ref long place = ref Unsafe.As<Vector512<long>, long>(ref chosen);
        ref double value = ref Unsafe.As<Vector512<double>, double>(ref shown);
        for (int lane = 0; lane < Count; lane++)
            totals[Unsafe.Add(ref place, lane) * Width + lane] += Unsafe.Add(ref value, lane);
    }

    /// <summary>Hands over one trial's pulls and tallied totals, and writes its true mean rewards.</summary>
    [MethodImpl(Lanes.Hot)]
    public void WriteEnd(int lane, Span<(long Pulls, double Total)> seen, Span<double> trueMeans)
    {
        Span<double> pullsOf = pulls.Numbers, meanOf = means.Numbers;
        for (int arm = 0, at = lane; arm < seen.Length; arm++, at += Width)
        {
            (seen[arm], totals[at]) = (((long)pullsOf[at], totals[at]), 0);
            trueMeans[arm] = meanOf[at] * (payoffs?[arm] ?? 1);
        }
    }

    /// <summary>The trials whose most-pulled arm is not a best one. Arms with equal pulls share a trial.</summary>
    [MethodImpl(Lanes.Hot)]
    public double CountWrongArms()
    {
        Vector512<double> most = default, favorites = default, wrong = default;
        foreach (var count in pulls.Span)
            most = Vector512.MaxNative(most, count);
        var leastBest = bestMeans - Ties.Tolerance * Vector512.Abs(bestMeans);
        for (int arm = 0; arm < pulls.Length; arm++)
        {
            var favorite = Vector512.Equals(pulls.Span[arm], most) & Vector512<double>.One;
            favorites += favorite;
            wrong += favorite & Vector512.LessThan(MeanReward(arm), leastBest);
        }

        return Vector512.Sum(inUse & (wrong / favorites));
    }

    /// <summary>Adds each arm's pulls to the totals, and puts its rewards back to the first.</summary>
    public void Rewind(Span<double> totalPulls)
    {
        for (int arm = 0; arm < pulls.Length; arm++)
            totalPulls[arm] += Vector512.Sum(pulls.Span[arm] & inUse);
        pulls.Span.Clear();
    }

    /// <summary>Counts the pulls, and finds what the chosen arms pay by masking every arm.</summary>
    [MethodImpl(Lanes.Hot)]
    private (Vector512<double> Mean, Vector512<double> Noise, RandomLanes Rewards) Select(Vector512<long> chosen)
    {
        Vector512<double> mean = default, noise = default, key = default, earlier = default;
        Span<Vector512<double>> meanOf = means.Span, keyOf = rewardKeys.Span, pullsOf = pulls.Span;
        for (int arm = 0; arm < meanOf.Length; arm++)
        {
            var pulled = Vector512.Equals(chosen, Vector512.Create((long)arm)).AsDouble();
            mean |= pulled & meanOf[arm];
            noise |= pulled & Vector512.Create(noises[arm]);
            key |= pulled & keyOf[arm];
            earlier |= pulled & pullsOf[arm];
            pullsOf[arm] += pulled & Vector512<double>.One;
        }

        return (mean, noise, Resumed(key, earlier));
    }

    /// <summary>The same, lane by lane.</summary>
    [MethodImpl(Lanes.Hot)]
    private (Vector512<double> Mean, Vector512<double> Noise, RandomLanes Rewards) Gather(Vector512<long> chosen)
    {
        Span<double> into = gathered.Numbers, meanOf = means.Numbers;
        Span<double> keyOf = rewardKeys.Numbers, pullsOf = pulls.Numbers;
        ref long place = ref Unsafe.As<Vector512<long>, long>(ref chosen);
        for (int lane = 0; lane < Width; lane++)
        {
            int arm = (int)Unsafe.Add(ref place, lane), at = arm * Width + lane;
            (into[lane], into[Width + lane]) = (meanOf[at], noises[arm]);
            (into[2 * Width + lane], into[3 * Width + lane]) = (keyOf[at], pullsOf[at]++);
        }

        return (gathered.Span[0], gathered.Span[1], Resumed(gathered.Span[2], gathered.Span[3]));
    }

    [MethodImpl(Lanes.Inline)]
    private static RandomLanes Resumed(Vector512<double> key, Vector512<double> pulls) => new(
        key.AsUInt64() + Vector512.ConvertToUInt64Native(pulls) * unchecked(DrawsPerReward * RandomStream.Increment));

    private void DrawMeans()
    {
        Span<ulong> keys = stackalloc ulong[Width];
        var random = RandomLanes.Under(trialKeys, TruthStream);
        random.States.CopyTo(keys);
        sampler.Seed(keys);
        if (truth is null && prior is DependentBelief)
        {
            DrawTogether(keys);
        }
        else
        {
            for (int arm = 0; arm < noises.Length; arm++)
            {
                means.Span[arm] = truth is not null
                    ? Vector512.Create(truth[arm])
                    : prior.Arms[arm].Family.DrawLanes(prior.Arms[arm], sampler, ref random);
            }
        }

        bestMeans = Vector512.Create(double.NegativeInfinity);
        for (int arm = 0; arm < noises.Length; arm++)
            bestMeans = Vector512.Max(bestMeans, MeanReward(arm));
    }

    private void DrawTogether(ReadOnlySpan<ulong> keys)
    {
        Span<double> drawn = stackalloc double[noises.Length];
        for (int lane = 0; lane < Width; lane++)
        {
            var random = new RandomStream(keys[lane]);
            prior.Draw(ref random, drawn);
            for (int arm = 0; arm < drawn.Length; arm++)
                means.Numbers[arm * Width + lane] = drawn[arm];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Vector512<double> MeanReward(int arm) => payoffs is null ? means.Span[arm] : means.Span[arm] * payoffs[arm];

    [MethodImpl(Lanes.Hot)]
    private Vector512<double> Payoffs(Vector512<long> chosen)
    {
        Span<double> lanes = stackalloc double[Width];
        for (int lane = 0; lane < Width; lane++)
            lanes[lane] = payoffs![chosen[lane]];
        return Vector512.Create<double>(lanes);
    }
}
