using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Simulated;

/// <summary>
/// The proposal for importance sampling: true means of which the best two are tied. Most of a value comes from runs
/// near such a tie. A belief's weight is 1 over the likelihood of a tie, which is a sum of its overlaps.
/// </summary>
internal sealed class TopTie
{
    private readonly Belief[] prior;
    private readonly BestArmIntegrals integrals;

    // Each pair's part of the likelihood at the prior, at arm · count + rival.
    private readonly double[] parts;

    // The deviation of each pair's gap, up to a factor. With it, a pair is drawn about as often as it adds value.
    private readonly double[] weights;

    public TopTie(Belief[] prior)
    {
        this.prior = prior;
        double[] factors = Array.ConvertAll(prior, arm => arm.SteinFactor);
        weights = [.. factors.SelectMany(one => factors.Select(other => Math.Sqrt(one + other)))];
        var summary = new PosteriorSummary(prior.Length);
        integrals = Posterior.Integrate(prior, summary.Chances);
        integrals.WriteCovariances(prior, summary.Covariances);
        parts = new double[weights.Length];
        AtPrior = At(prior, summary, parts);
        Series.Scaled(1 / AtPrior.Likelihood, parts);
    }

    public TieState AtPrior { get; }

    /// <summary>The tie at later beliefs. Each pair's part is written too, unless there is no room for them.</summary>
    [MethodImpl(Lanes.Hot)]
    public TieState At(ReadOnlySpan<Belief> arms, PosteriorSummary summary, Span<double> byPair = default)
    {
        double likelihood = 0, overlaps = 0, covariances = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (arms[arm].IsKnown)
                continue;
            double perFactor = 1 / arms[arm].SteinFactor;
            for (int rival = 0; rival < arms.Length; rival++)
            {
                if (rival >= arm && !arms[rival].IsKnown)
                    continue;
                double overlap = -summary.Covariance(arm, rival) * perFactor;
                double part = overlap * weights[arm * arms.Length + rival];
                (likelihood, overlaps) = (likelihood + part, overlaps + overlap);
                if (!byPair.IsEmpty)
                    byPair[arm * arms.Length + rival] = part;
            }

            covariances += summary.Covariance(arm, arm);
        }

        return new(likelihood, covariances / overlaps);
    }

    /// <summary>Draws the true means: a pair, where it ties, and the other arms below that. Returns the top.</summary>
    public double Draw(BetaSampler sampler, ref RandomStream random, Span<double> means)
    {
        var (arm, rival) = Math.DivRem(Categorical.Draw(parts, random.NextUniform()), prior.Length);
        double top = prior[rival].IsKnown
            ? prior[rival].Mean
            : prior[arm].Family.Axis.MeanAt(integrals.DrawTie(arm, rival, random.NextUniform()));
        for (int other = 0; other < means.Length; other++)
        {
            means[other] = other == arm || other == rival
                ? top
                : prior[other].Family.DrawBelow(prior[other], top, sampler, ref random);
        }

        return top;
    }
}

/// <summary>What some beliefs say of a tie for the best arm.</summary>
/// <param name="Likelihood">Its likelihood, up to a factor that never changes.</param>
/// <param name="Spread">The variance of the tied pair's gap, on average; for Beta arms, over m(1 − m).</param>
internal readonly record struct TieState(double Likelihood, double Spread);
