using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>Thompson Sampling on Beta beliefs. Scores are odds, or log-odds if a prior shape is below 1.</summary>
internal sealed class BetaThompsonPlayers : ThompsonPlayers
{
    private readonly Belief[] prior;
    private readonly bool inLogs;
    private readonly BetaSampler sampler = new();
    private readonly Vector512<double>[] alphas;
    private readonly Vector512<double>[] betas;

    public BetaThompsonPlayers(Belief[] prior)
        : base(prior)
    {
        this.prior = prior;
        inLogs = prior.Any(arm => arm.Alpha < 1 || arm.Beta < 1);
        (alphas, betas) = (new Vector512<double>[Unknown.Length], new Vector512<double>[Unknown.Length]);
        KnownScore = inLogs ? Elementary.Logit(BestKnownMean) : Math.Exp(Elementary.Logit(BestKnownMean));
    }

    protected override double KnownScore { get; }

    [MethodImpl(Lanes.Hot)]
    public override void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        var losses = Vector512<double>.One - rewards;
        for (int row = 0; row < alphas.Length; row++)
        {
            var pulled = Pulled(arms, row);
            alphas[row] += pulled & rewards;
            betas[row] += pulled & losses;
        }
    }

    protected override void Restart(ReadOnlySpan<ulong> keys)
    {
        sampler.Seed(keys);
        for (int row = 0; row < alphas.Length; row++)
        {
            alphas[row] = Vector512.Create(prior[Unknown[row]].Alpha);
            betas[row] = Vector512.Create(prior[Unknown[row]].Beta);
        }
    }

    protected override void Draw(Span<Vector512<double>> draws)
    {
        if (!inLogs)
            sampler.DrawOdds(alphas, betas, draws);
        for (int row = 0; inLogs && row < draws.Length; row++)
            draws[row] = sampler.DrawLogOdds(alphas[row], betas[row]);
    }
}
