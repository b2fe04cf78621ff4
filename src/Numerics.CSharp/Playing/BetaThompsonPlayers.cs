using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Thompson Sampling on Beta beliefs. Scores are odds, or log-odds if a prior shape is below 1.</summary>
internal sealed class BetaThompsonPlayers : ThompsonPlayers
{
    private readonly Belief[] prior;
    private readonly bool inLogs;
    private readonly BetaSampler sampler;

    // α and β of each unknown arm in turn.
    private readonly LaneArray shapeLanes;

    public BetaThompsonPlayers(Belief[] prior)
        : base(prior)
    {
        this.prior = prior;
        inLogs = prior.Any(arm => arm.Alpha < 1 || arm.Beta < 1);
        (sampler, shapeLanes) = (new BetaSampler(Unknown.Length), new LaneArray(2 * Unknown.Length));
        KnownScore = inLogs ? Elementary.Logit(BestKnownMean) : Math.Exp(Elementary.Logit(BestKnownMean));
    }

    protected override double KnownScore { get; }

    [MethodImpl(Lanes.Hot)]
    public override void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        var losses = Vector512<double>.One - rewards;
        var shapes = shapeLanes.Span;
        for (int row = 0; row < Unknown.Length; row++)
        {
            var pulled = Pulled(arms, row);
            shapes[2 * row] += pulled & rewards;
            shapes[2 * row + 1] += pulled & losses;
        }
    }

    protected override void Restart(ReadOnlySpan<ulong> keys)
    {
        sampler.Seed(keys);
        var shapes = shapeLanes.Span;
        for (int row = 0; row < Unknown.Length; row++)
        {
            shapes[2 * row] = Vector512.Create(prior[Unknown[row]].Alpha);
            shapes[2 * row + 1] = Vector512.Create(prior[Unknown[row]].Beta);
        }
    }

    protected override void Draw(Span<Vector512<double>> draws)
    {
        if (inLogs)
            sampler.DrawLogOdds(shapeLanes.Span, draws);
        else
            sampler.DrawOdds(shapeLanes.Span, draws);
    }
}
