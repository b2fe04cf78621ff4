using System.Runtime.Intrinsics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>
/// Thompson Sampling on jointly Gaussian arms: <see cref="GaussianBelief"/>'s filter in every lane at once.
/// </summary>
internal sealed class JointThompsonPlayers(GaussianBelief prior) : IPlayers
{
    private readonly int rank = prior.Rank;
    private readonly LaneArray means = new(prior.ArmCount), root = new(prior.ArmCount * prior.Rank);
    private readonly LaneArray pulled = new(prior.Rank + 2);
    private readonly NormalPool pool = new(prior.Rank);

    public void Start(ReadOnlySpan<ulong> keys, int count)
    {
        pool.Seed(RandomLanes.Under(keys, 0));
        for (int arm = 0; arm < means.Length; arm++)
        {
            means.Span[arm] = Vector512.Create(prior.Means[arm]);
            for (int at = 0; at < rank; at++)
                root.Span[arm * rank + at] = Vector512.Create(prior.Row(arm)[at]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public Vector512<long> Choose()
    {
        Span<Vector512<double>> normals = pool.Take()[..rank], centers = means.Span, rows = root.Span;
        var (best, chosen) = (Vector512.Create(double.NegativeInfinity), Vector512<long>.Zero);
        for (int arm = 0; arm < centers.Length; arm++)
        {
            var draw = centers[arm] + Dot(rows.Slice(arm * normals.Length, normals.Length), normals);
            chosen = Vector512.ConditionalSelect(
                Vector512.GreaterThan(draw, best).AsInt64(), Vector512.Create((long)arm), chosen);
            best = Vector512.MaxNative(draw, best);
        }

        return chosen;
    }

    [MethodImpl(Lanes.Hot)]
    public void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        Gather(arms);
        Span<Vector512<double>> own = pulled.Span[..rank], centers = means.Span, rows = root.Span;
        var (mean, noise) = (pulled.Span[rank], pulled.Span[rank + 1]);
        var spread = Dot(own, own) + noise;
        var surprise = (rewards - mean) / spread;
        var shrink = Vector512<double>.One / (spread + Vector512.Sqrt(spread) * Vector512.Sqrt(noise));
        for (int arm = 0; arm < centers.Length; arm++)
        {
            var row = rows.Slice(arm * own.Length, own.Length);
            var covariance = Dot(row, own);
            centers[arm] += covariance * surprise;
            covariance *= shrink;
            for (int at = 0; at < row.Length; at++)
                row[at] -= covariance * own[at];
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Dot(ReadOnlySpan<Vector512<double>> one, ReadOnlySpan<Vector512<double>> other)
    {
        var sum = Vector512<double>.Zero;
        for (int at = 0; at < one.Length; at++)
            sum += one[at] * other[at];
        return sum;
    }

    /// <summary>Copies each lane's pulled arm: its row of the root, its mean and its noise variance.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Gather(Vector512<long> arms)
    {
        const int Width = RandomLanes.Count;
        Span<double> into = pulled.Numbers, rows = root.Numbers, centers = means.Numbers;
        for (int lane = 0; lane < Width; lane++)
        {
            int arm = (int)arms[lane];
            for (int at = 0; at < rank; at++)
                into[at * Width + lane] = rows[(arm * rank + at) * Width + lane];
            into[rank * Width + lane] = centers[arm * Width + lane];
            into[(rank + 1) * Width + lane] = prior.NoiseVariance(arm);
        }
    }
}
