using System.Text.Json.Serialization;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using static System.FormattableString;

namespace R2Bandit;

/// <summary>What is believed about one arm's mean reward, and what the arm has paid since the prior.</summary>
/// <remarks>It passes through System.Text.Json whole, in a format that every later version reads.</remarks>
[JsonConverter(typeof(BeliefJsonConverter))]
public readonly record struct Belief
{
    // The family's two parameters, and the count that follows from them.
    private readonly double first, second, count;

    /// <summary>Checks nothing: for loops that build beliefs from parameters that are already valid.</summary>
    internal Belief(BeliefKind kind, double first, double second, double noise = 0, long pulls = 0, double total = 0)
        : this(kind, (first, second), Family.All[(int)kind].MeanAndCount(first, second, noise), noise, pulls, total)
    {
    }

    [MethodImpl(Lanes.Inline)]
    private Belief(
        BeliefKind kind, (double, double) parameters, (double Mean, double Count) moments, double noise, long pulls,
        double total)
    {
        (Kind, (first, second), Mean, count) = (kind, parameters, moments.Mean, kind == default ? 0 : moments.Count);
        (NoiseVariance, Pulls, TotalReward) = (noise, pulls, total);
    }

    /// <summary>The forms that <see cref="Parse(string)"/> reads, as a phrase for a help text.</summary>
    public static string Forms => BeliefSyntax.Forms;

    /// <summary>The family of the belief.</summary>
    public BeliefKind Kind { get; }

    /// <summary>The variance τ² of a Gaussian arm's rewards around its mean; 0 for other arms.</summary>
    public double NoiseVariance { get; }

    /// <summary>The number of rewards observed since the prior.</summary>
    public long Pulls { get; }

    /// <summary>The sum of the rewards observed since the prior.</summary>
    public double TotalReward { get; }

    /// <summary>The shape α of a Beta or Gamma belief; NaN for other beliefs.</summary>
    public double Alpha => Kind is BeliefKind.Beta or BeliefKind.Gamma ? first : double.NaN;

    /// <summary>The shape β of a Beta belief; NaN for other beliefs.</summary>
    public double Beta => Kind == BeliefKind.Beta ? second : double.NaN;

    /// <summary>The expected value of the arm's mean reward.</summary>
    public double Mean { get; }

    /// <summary>The variance of the arm's mean reward.</summary>
    public double Variance => Family.Variance(this);

    /// <summary>How many observations the belief is worth: α + β, τ²/σ², a rate, or infinity if known.</summary>
    public double Count => IsKnown ? double.PositiveInfinity : count;

    /// <summary>Whether the belief is a point mass.</summary>
    public bool IsKnown => Kind == BeliefKind.Known;

    internal Family Family => Family.All[(int)Kind];

    internal (double First, double Second) Parameters => (first, second);

    /// <inheritdoc cref="Family.SteinFactor"/>
    internal double SteinFactor => Family.SteinFactor(this);

    /// <inheritdoc cref="Family.SkewOf"/>
    internal Skew Skew => Family.SkewOf(this);

    /// <inheritdoc cref="Family.IsInRange"/>
    internal bool IsInRange => Family.IsInRange(this);

    /// <summary>
    /// Reads one of the <see cref="Forms"/>. Counts such as <c>12/100</c> go on top of a flat prior, a parameter may be
    /// a fraction, and Gaussian rewards have variance 1 unless <c>noise=</c> gives their standard deviation.
    /// </summary>
    /// <exception cref="BanditInputException">The text is no belief.</exception>
    public static Belief Parse(string text) => Parse(text, FromBeta(1, 1), 1);

    /// <summary>The same, with the prior under counts and the variance of Gaussian rewards.</summary>
    /// <exception cref="BanditInputException">The text is no belief.</exception>
    public static Belief Parse(string text, Belief prior, double noiseVariance) =>
        BeliefSyntax.Parse(text, prior, noiseVariance);

    /// <summary>A Beta(α, β) belief about a Bernoulli rate.</summary>
    /// <exception cref="BanditInputException">A shape is not positive and finite.</exception>
    public static Belief FromBeta(double alpha, double beta) =>
        alpha > 0 && beta > 0 && double.IsFinite(alpha + beta)
            ? new Belief(BeliefKind.Beta, alpha, beta)
            : throw BanditInputException.Because($"Beta shapes must be positive and finite, not {alpha} and {beta}.");

    /// <summary>A Gaussian belief about the mean of noisy rewards. Zero variance gives a known arm.</summary>
    /// <exception cref="BanditInputException">A parameter is not finite, or a variance is out of range.</exception>
    public static Belief FromGaussian(double mean, double variance, double noiseVariance = 1)
    {
        if (!(variance >= 0 && double.IsFinite(variance)))
            throw BanditInputException.Because($"A variance must be finite and at least 0, not {variance}.");
        if (!(noiseVariance > 0 && double.IsFinite(noiseVariance)))
            throw BanditInputException.Because($"The noise variance must be positive and finite, not {noiseVariance}.");
        var known = FromKnown(mean);
        return variance == 0 ? known : new Belief(BeliefKind.Gaussian, mean, variance, noiseVariance);
    }

    /// <summary>
    /// A Gamma belief about the mean of Poisson rewards. Its mean is shape / rate, and its count the rate.
    /// </summary>
    /// <exception cref="BanditInputException">The shape or the rate is not from 1e-30 to 1e30.</exception>
    public static Belief FromGamma(double shape, double rate) =>
        shape is >= 1e-30 and <= 1e30 && rate is >= 1e-30 and <= 1e30
            ? new Belief(BeliefKind.Gamma, shape, rate)
            : throw BanditInputException.Because(
                $"A Gamma shape and rate must be positive, from 1e-30 to 1e30, not {shape} and {rate}.");

    /// <summary>An arm whose mean reward is known.</summary>
    /// <exception cref="BanditInputException">The mean is not finite.</exception>
    public static Belief FromKnown(double mean) =>
        double.IsFinite(mean)
            ? new Belief(BeliefKind.Known, mean, 0)
            : throw BanditInputException.Because($"A mean must be a finite number, not {mean}.");

    /// <summary>Refuses arms that cannot be of one bandit. Known arms go with any family.</summary>
    /// <exception cref="BanditInputException">Two of them are of different families.</exception>
    public static void RequireOneFamily(ReadOnlySpan<Belief> arms) => ArmSet.RequireOneFamily(arms);

    /// <summary>The posterior after one more reward.</summary>
    /// <exception cref="BanditInputException">The arm cannot pay that reward.</exception>
    public Belief Observe(double reward) => Observe(1, reward);

    /// <summary>The posterior after a number of pulls whose rewards have the given sum.</summary>
    /// <exception cref="BanditInputException">That many pulls cannot have paid that sum, or overflow.</exception>
    public Belief Observe(long pulls, double totalReward)
    {
        var family = Family;
        if (!family.Rewards.Allows(pulls, totalReward))
            throw BanditInputException.Because($"A reward of {totalReward} in {pulls} pulls is impossible for {this}.");
        return Pulls + pulls >= 0
            ? family.Observe(this, pulls, totalReward)
            : throw BanditInputException.Because($"{Pulls} pulls and {pulls} more are too many to count.");
    }

    /// <summary>For a family to build the posterior that it has worked out.</summary>
    [MethodImpl(Lanes.Inline)]
    internal Belief After(long pulls, double total, (double, double) parameters, (double Mean, double Count) moments) =>
        new(Kind, parameters, moments, NoiseVariance, Pulls + pulls, TotalReward + total);

    /// <summary>The tails of an unknown arm's mean.</summary>
    internal Tails TailsAt(double x) => Family.TailsAt(this, x);

    /// <summary>A point mass at the mean, with the same rewards behind it.</summary>
    internal Belief AsKnown() => new(BeliefKind.Known, Mean, 0, 0, Pulls, TotalReward);

    /// <summary>A short form for people, such as <c>beta:5,4</c>. It leaves out the noise and the pulls.</summary>
    public override string ToString() => Invariant(Family.Syntax.Format(this));
}
