using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>The law of a reward, given its mean. A law that has no noise of its own ignores the one given.</summary>
internal abstract class RewardLaw
{
    public static readonly RewardLaw Bernoulli = new BernoulliRewards(), Gaussian = new GaussianRewards();
    public static readonly RewardLaw Poisson = new PoissonRewards(), Exact = new ExactRewards();

    /// <summary>Its name in a message.</summary>
    public abstract string Name { get; }

    /// <summary>The least and the greatest that a reward, and so a mean, can be.</summary>
    public virtual (double Low, double High) Range => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Whether rewards are whole numbers.</summary>
    public virtual bool AreCounts => false;

    /// <summary>The range as a message gives it.</summary>
    public string RangeInWords => Range switch
    {
        (double.NegativeInfinity, _) => "a finite number",
        (var low, double.PositiveInfinity) => FormattableString.Invariant($"finite and at least {low}"),
        var (low, high) => FormattableString.Invariant($"from {low} to {high}"),
    };

    public bool AllowsMean(double mean) => Allows(1, mean);

    /// <summary>Whether some pulls can have paid a total. Fractions of counts are accepted.</summary>
    public virtual bool Allows(long pulls, double total) =>
        double.IsFinite(total) && (pulls > 0 || (pulls == 0 && total == 0));

    /// <summary>The variance of one reward.</summary>
    public abstract double Variance(double mean, double noiseVariance);

    /// <summary>The log-likelihood of a mean, up to a term that is the same for every mean.</summary>
    public abstract double LogLikelihood(double mean, double noiseVariance, double pulls, double total);

    /// <summary>
    /// Rewards that stand for all that any of the means is likely to give: every such count, or else the nodes of a
    /// trapezoid rule. A fineness of 1 integrates a posterior to about three digits, and a smaller one to more.
    /// </summary>
    public abstract IEnumerable<double> Support(IReadOnlyList<double> means, double noiseVariance, double fineness);

    /// <summary>The chance of each of those rewards under one mean.</summary>
    public double[] Chances(double[] support, double mean, double noiseVariance)
    {
        double[] chances = Array.ConvertAll(support, reward => Math.Exp(LogChance(reward, mean, noiseVariance)));
        return Series.Scaled(1 / chances.Sum(), chances);
    }

    /// <summary>Every likely reward with its chance, for a law that has few.</summary>
    public (double Reward, double Chance)[] LawAt(double mean)
    {
        double[] support = [.. Support([mean], noiseVariance: 0, fineness: 0)];
        return [.. support.Zip(Chances(support, mean, noiseVariance: 0)).Where(one => one.Second > 0)];
    }

    /// <summary>Draws the total of some pulls.</summary>
    public abstract double DrawTotal(double mean, double noiseVariance, double pulls, ref RandomStream random);

    /// <summary>Draws one reward in each of eight trials, with at most two numbers from each stream.</summary>
    public abstract Vector512<double> DrawLanes(Vector512<double> mean, Vector512<double> noiseSd, RandomLanes random);

    /// <summary>The log-likelihood of one reward, with the terms that depend on the reward alone.</summary>
    protected virtual double LogChance(double reward, double mean, double noiseVariance) =>
        LogLikelihood(mean, noiseVariance, 1, reward);

    /// <summary>count · log(chance), with 0 · log 0 = 0.</summary>
    public static double Weigh(double count, double logChance) => count == 0 ? 0 : count * logChance;
}
