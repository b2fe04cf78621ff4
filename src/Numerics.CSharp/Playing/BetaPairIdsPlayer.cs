using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>
/// IDS on Beta(a, b) × Beta(c, d) without quadrature. With h = B(a + c, b + d) / (B(a, b) B(c, d)), each reward moves
/// p = P(θ₁ > θ₂) by h over the shape that grows, and multiplies h by a ratio of shapes.
/// </summary>
internal sealed class BetaPairIdsPlayer : IndependentPlayer
{
    private readonly double priorChance;
    private readonly double priorLogOverlap;
    private double chance;

    // h is scale · growth. Its logarithm is kept too, so that h comes back after it has underflowed.
    private double logScale;
    private double scale;
    private double growth;

    public BetaPairIdsPlayer(Belief[] prior, int horizon)
        : base(prior, rule: null, horizon)
    {
        priorChance = Posterior.Summarize(prior).ProbabilityBest[0];
        priorLogOverlap = Overlap.Log(prior[0].Alpha, prior[0].Beta, prior[1].Alpha, prior[1].Beta);
    }

    public override void Start(ulong key)
    {
        base.Start(key);
        chance = priorChance;
        Rescale(priorLogOverlap);
    }

    public override void Observe(int arm, double reward)
    {
        ref readonly Belief pulled = ref Beliefs[arm], other = ref Beliefs[1 - arm];
        bool won = reward > 0;
        var (shape, otherShape) = won ? (pulled.Alpha, other.Alpha) : (pulled.Beta, other.Beta);
        chance += (won == (arm == 0) ? scale : -scale) * growth / shape;
        growth *= (shape + otherShape) * pulled.Count / ((pulled.Count + other.Count) * shape);
        if (growth is < 1e-20 or > 1e20)
            Rescale(logScale + Math.Log(growth));
        base.Observe(arm, reward);
    }

    protected override void Allocate(Span<double> shares)
    {
        double gap = ArmOrder.Gap(Beliefs[0], Beliefs[1]);
        double trailerChance = Math.Max(0, gap > 0 ? 1 - chance : chance);
        double thompsonRegret = scale * growth * (1 / Beliefs[0].Count + 1 / Beliefs[1].Count);
        double leaderRegret = Math.Max(0, thompsonRegret - Math.Abs(gap) * trailerChance);
        IdsPolicy.AllocatePair(
            Posterior.PairInformation(Beliefs[0], Beliefs[1]),
            [leaderRegret + Math.Max(0, -gap), leaderRegret + Math.Max(0, gap)],
            shares);
    }

    private void Rescale(double logOverlap) => (logScale, scale, growth) = (logOverlap, Math.Exp(logOverlap), 1);
}
