using System.Runtime.Intrinsics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>
/// Thompson Sampling on jointly Gaussian arms: <see cref="GaussianBelief"/>'s filter in every lane at once. It tracks
/// the prior's normals, the weights, so that an update costs the same however many arms there are.
/// </summary>
internal sealed class JointThompsonPlayers(GaussianBelief prior) : IPlayers
{
    private readonly int rank = prior.Rank;

    // For each arm, its row of the prior's root and then its prior mean.
    private readonly double[] features =
        [.. Enumerable.Range(0, prior.ArmCount).SelectMany(arm => (double[])[.. prior.Row(arm), prior.Means[arm]])];

    // The weights are means + root · z.
    private readonly LaneArray means = new(prior.Rank), root = new(prior.Rank * prior.Rank);
    private readonly LaneArray pulled = new(prior.Rank + 2), scratch = new(prior.Rank);
    private readonly NormalPool pool = new(prior.Rank);

    public void Start(ReadOnlySpan<ulong> keys, int count)
    {
        pool.Seed(RandomLanes.Under(keys, 0));
        means.Span.Clear();
        root.Span.Clear();
        for (int at = 0; at < rank; at++)
            root.Span[at * rank + at] = Vector512<double>.One;
    }

    [MethodImpl(Lanes.Hot)]
    public Vector512<long> Choose()
    {
        Span<Vector512<double>> normals = pool.Take()[..rank], weights = scratch.Span, rows = root.Span;
        for (int at = 0; at < weights.Length; at++)
            weights[at] = means.Span[at] + Dot(rows.Slice(at * normals.Length, normals.Length), normals);
        return Highest(weights);
    }

    [MethodImpl(Lanes.Hot)]
    public void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        Gather(arms);
        Span<Vector512<double>> own = pulled.Span[..rank], image = scratch.Span, centers = means.Span, rows = root.Span;
        for (int column = 0; column < image.Length; column++)
        {
            var sum = Vector512<double>.Zero;
            for (int at = 0; at < own.Length; at++)
                sum += own[at] * rows[at * own.Length + column];
            image[column] = sum;
        }

        var (mean, noise) = (pulled.Span[rank] + Dot(own, centers), pulled.Span[rank + 1]);
        var spread = Dot(image, image) + noise;
        var surprise = (rewards - mean) / spread;
        var shrink = Vector512<double>.One / (spread + Vector512.Sqrt(spread) * Vector512.Sqrt(noise));
        for (int weight = 0; weight < centers.Length; weight++)
        {
            var row = rows.Slice(weight * image.Length, image.Length);
            var covariance = Dot(row, image);
            centers[weight] += covariance * surprise;
            covariance *= shrink;
            for (int at = 0; at < row.Length; at++)
                row[at] -= covariance * image[at];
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

    /// <summary>Each lane's best arm at the drawn weights, in halves that AVX2 keeps in registers.</summary>
    [MethodImpl(Lanes.Hot)]
    private Vector512<long> Highest(ReadOnlySpan<Vector512<double>> weights)
    {
        Vector256<double> bestLow = Vector256.Create(double.NegativeInfinity), bestHigh = bestLow;
        Vector256<long> chosenLow = default, chosenHigh = default, arm = default;
        ref var halves = ref Unsafe.As<Vector512<double>, Vector256<double>>(ref Unsafe.AsRef(in weights[0]));
        nint count = weights.Length;
        for (int start = 0; start < features.Length; start += weights.Length + 1, arm += Vector256<long>.One)
        {
            ref double row = ref features[start];
            Vector256<double> low = Vector256.Create(Unsafe.Add(ref row, count)), high = low;
            for (nint at = 0; at < count; at++)
            {
                var feature = Vector256.Create(Unsafe.Add(ref row, at));
                low += feature * Unsafe.Add(ref halves, 2 * at);
                high += feature * Unsafe.Add(ref halves, 2 * at + 1);
            }

            chosenLow = Vector256.ConditionalSelect(Vector256.GreaterThan(low, bestLow).AsInt64(), arm, chosenLow);
            chosenHigh = Vector256.ConditionalSelect(Vector256.GreaterThan(high, bestHigh).AsInt64(), arm, chosenHigh);
            (bestLow, bestHigh) = (Vector256.MaxNative(low, bestLow), Vector256.MaxNative(high, bestHigh));
        }

        return Vector512.Create(chosenLow, chosenHigh);
    }

    /// <summary>Copies each lane's pulled arm: its features, its prior mean and its noise variance.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Gather(Vector512<long> arms)
    {
        const int Width = RandomLanes.Count;
        var into = pulled.Numbers;
        for (int lane = 0; lane < Width; lane++)
        {
            int arm = (int)arms[lane];
            for (int at = 0; at <= rank; at++)
                into[at * Width + lane] = features[arm * (rank + 1) + at];
            into[(rank + 1) * Width + lane] = prior.NoiseVariance(arm);
        }
    }
}
