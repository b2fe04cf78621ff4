using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Thompson Sampling on Gaussian beliefs. Scores are the drawn means themselves.</summary>
internal sealed class GaussianThompsonPlayers : ThompsonPlayers
{
    private readonly Belief[] unknown;
    private readonly Vector512<double>[] means;
    private readonly Vector512<double>[] variances;
    private readonly NormalPool pool;

    public GaussianThompsonPlayers(Belief[] prior)
        : base(prior)
    {
        unknown = Array.ConvertAll(Unknown, arm => prior[arm]);
        (means, variances) = (new Vector512<double>[unknown.Length], new Vector512<double>[unknown.Length]);
        pool = new NormalPool(unknown.Length);
    }

    protected override double KnownScore => BestKnownMean;

    [MethodImpl(Lanes.Hot)]
    public override void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        for (int row = 0; row < means.Length; row++)
        {
            var pulled = Pulled(arms, row);
            var noise = Vector512.Create(unknown[row].NoiseVariance);
            var weight = variances[row] / (variances[row] + noise);
            means[row] += pulled & (weight * (rewards - means[row]));
            variances[row] = Vector512.ConditionalSelect(pulled, weight * noise, variances[row]);
        }
    }

    protected override void Restart(ReadOnlySpan<ulong> keys)
    {
        pool.Seed(RandomLanes.Under(keys, 0));
        for (int row = 0; row < means.Length; row++)
        {
            means[row] = Vector512.Create(unknown[row].Mean);
            variances[row] = Vector512.Create(unknown[row].Variance);
        }
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Draw(Span<Vector512<double>> draws)
    {
        var normals = pool.Take();
        for (int row = 0; row < draws.Length; row++)
            draws[row] = means[row] + Vector512.Sqrt(variances[row]) * normals[row];
    }
}
