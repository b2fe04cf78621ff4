using System.Runtime.Intrinsics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>
/// An index that depends on its own arm alone, in every lane at once. A round computes one index, and the highest is
/// found in vectors. The pulls are the very ones that <see cref="Player"/> makes.
/// </summary>
internal sealed class IndexPlayers(Belief[] prior, IndexPolicy policy) : IPlayers
{
    private const int Width = RandomLanes.Count;

    private readonly Situation[] lanes =
        [.. Enumerable.Range(0, Width).Select(_ => new Situation(new IndependentBeliefs([.. prior])))];

    private readonly LaneArray indices = new(prior.Length);
    private readonly RandomStream[] streams = new RandomStream[Width];
    private readonly long[] chosen = new long[Width];
    private readonly double[] shares = new double[prior.Length];
    private int count;

    // An index is found when it is next needed, so none is asked at a belief after the last round.
    private bool hasPulled;

    public void Start(ReadOnlySpan<ulong> keys, int count)
    {
        (this.count, hasPulled) = (count, false);
        for (int lane = 0; lane < count; lane++)
        {
            prior.CopyTo(BeliefsOf(lane), 0);
            streams[lane] = new RandomStream(keys[lane]);
        }

        for (int arm = 0; arm < prior.Length; arm++)
            indices.Span[arm] = Vector512.Create(policy.Index(lanes[0], arm));
    }

    [MethodImpl(Lanes.Hot)]
    public Vector512<long> Choose()
    {
        var all = indices.Numbers;
        for (int lane = 0; hasPulled && lane < count; lane++)
            all[(int)chosen[lane] * Width + lane] = policy.Index(lanes[lane], (int)chosen[lane]);
        ulong close = FindHighest();
        for (int lane = 0; lane < count; lane++)
        {
            double uniform = streams[lane].NextUniform();
            if ((close >> lane & 1) != 0)
                chosen[lane] = BreakTie(lane, uniform);
        }

        return Vector512.Create(chosen);
    }

    [MethodImpl(Lanes.Hot)]
    public void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        // A guard may have pulled other arms.
        arms.CopyTo(chosen);
        for (int lane = 0; lane < count; lane++)
        {
            ref var belief = ref BeliefsOf(lane)[chosen[lane]];
            belief = belief.Family.Observe(belief, 1, rewards[lane]);
        }

        hasPulled = true;
    }

    private Belief[] BeliefsOf(int lane) => ((IndependentBeliefs)lanes[lane].Belief).Beliefs;

    /// <summary>Chooses each lane's highest index. Returns a bit for each lane in which the next may be tied.</summary>
    [MethodImpl(Lanes.Hot)]
    private ulong FindHighest()
    {
        var rows = indices.Span;
        var (best, second, arms) = (rows[0], Vector512.Create(double.NegativeInfinity), Vector512<long>.Zero);
        for (int arm = 1; arm < rows.Length; arm++)
        {
            var better = Vector512.GreaterThan(rows[arm], best).AsInt64();
            arms = Vector512.ConditionalSelect(better, Vector512.Create((long)arm), arms);
            second = Vector512.MaxNative(second, Vector512.MinNative(best, rows[arm]));
            best = Vector512.MaxNative(best, rows[arm]);
        }

        arms.CopyTo(chosen);
        return ~Vector512.GreaterThan(best - second, Ties.Tolerance * Vector512.Abs(best)).ExtractMostSignificantBits();
    }

    private int BreakTie(int lane, double uniform)
    {
        for (int arm = 0; arm < shares.Length; arm++)
            shares[arm] = indices.Numbers[arm * Width + lane];
        Minimizer.Highest(shares, shares);
        return Categorical.Draw(shares, uniform);
    }
}
