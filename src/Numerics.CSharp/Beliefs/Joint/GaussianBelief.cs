using R2Bandit.Mathematics;
using static R2Bandit.Mathematics.Series;

namespace R2Bandit.Beliefs;

/// <summary>
/// Jointly Gaussian arms: θ = means + root · z, for independent standard normals z. Potter's square-root filter updates
/// the root, so no round needs a factorisation.
/// </summary>
internal sealed class GaussianBelief : DependentBelief
{
    private readonly double[] means, root, noises, scratch;
    private SampledPosterior? sampled;

    /// <summary>The root is given arm after arm. The arrays become its own.</summary>
    public GaussianBelief(double[] means, double[] root, double[] noises)
        : base(means.Length)
    {
        (this.means, this.root, this.noises, Rank) = (means, root, noises, root.Length / means.Length);
        scratch = new double[Rank];
    }

    /// <summary>The number of normals.</summary>
    public int Rank { get; }

    public ReadOnlySpan<double> Means => means;

    public override object Model => noises;

    public override RewardLaw Rewards => RewardLaw.Gaussian;

    public override double Work => 100.0 * Draws + 10.0 * root.Length;

    public override double Bytes => sizeof(double) * (root.Length + Math.Pow(ArmCount + Rank, 2));

    public override int Draws => ArmCount == 2 ? 0 : SampledPosterior.DrawsFor(ArmCount, Rank, IsRefined);

    public override string Fingerprint => FormattableString.Invariant($"{ScenarioTable.KeyOf(root)}");

    /// <summary>Whether two arms are sure to have the same mean.</summary>
    public bool HasTwins =>
        Enumerable.Range(0, ArmCount).DistinctBy(arm => (means[arm], ScenarioTable.KeyOf(Row(arm)))).Count() < ArmCount;

    /// <summary>
    /// For two arms: each one's covariance with its lead over the other. They sum to the gap's variance.
    /// </summary>
    public (double First, double Second) GapCovariances
    {
        get
        {
            double first = 0, second = 0;
            for (int at = 0; at < Rank; at++)
            {
                double lead = root[at] - root[Rank + at];
                (first, second) = (first + root[at] * lead, second - root[Rank + at] * lead);
            }

            return (first, second);
        }
    }

    private bool IsRefined { get; init; }

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Row(int arm) => root.AsSpan(arm * Rank, Rank);

    [MethodImpl(Lanes.Inline)]
    public double Covariance(int one, int other) => Dot(Row(one), Row(other));

    /// <summary>The variance of one arm's lead over another, without the cancellation.</summary>
    public double GapVariance(int one, int other)
    {
        double variance = 0;
        for (int at = 0; at < Rank; at++)
        {
            double lead = root[one * Rank + at] - root[other * Rank + at];
            variance += lead * lead;
        }

        return variance;
    }

    public override bool IsKnown(int arm) => Covariance(arm, arm) == 0;

    public override double NoiseVariance(int arm) => noises[arm];

    public override (double First, double Second) PairInformation()
    {
        var (first, second) = GapCovariances;
        return Posterior.PairInformation(Math.Abs(first), Math.Abs(second));
    }

    public override double Quantile(int arm, double probability) => Posterior.Quantile(Alone(arm), probability);

    public override IEnumerable<Observation> Predict(int arm) => Keyed(arm, Alone(arm).Family.Predict(Alone(arm)));

    /// <summary>The arm's marginal, as a belief of its own.</summary>
    public Belief Alone(int arm) => Belief.FromGaussian(means[arm], Covariance(arm, arm), noises[arm]);

    public override void WriteRisesOfBestMean(Span<double> rises) => BestMeanRise.Write(this, rises);

    public override void Draw(ref RandomStream random, Span<double> means)
    {
        foreach (ref double normal in scratch.AsSpan())
            normal = random.NextNormal();
        for (int arm = 0; arm < means.Length; arm++)
            means[arm] = this.means[arm] + Dot(Row(arm), scratch);
    }

    public override JointBelief Copy() => Copy(IsRefined);

    public override JointBelief Refined() => Copy(isRefined: true);

    public override void CopyFrom(JointBelief other)
    {
        base.CopyFrom(other);
        ((GaussianBelief)other).means.CopyTo(means, 0);
        ((GaussianBelief)other).root.CopyTo(root, 0);
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Update(int arm, long pulls, double total)
    {
        Row(arm).CopyTo(scratch);
        double noise = noises[arm] / pulls, spread = Dot(scratch, scratch) + noise;
        double surprise = (total / pulls - means[arm]) / spread;
        double shrink = 1 / (spread + Math.Sqrt(spread) * Math.Sqrt(noise));
        for (int other = 0; other < means.Length; other++)
        {
            var row = root.AsSpan(other * Rank, Rank);
            double covariance = Dot(row, scratch);
            means[other] += covariance * surprise;
            for (int at = 0; at < row.Length; at++)
                row[at] -= shrink * covariance * scratch[at];
        }
    }

    protected override void WriteMarginals(Span<Belief> into)
    {
        for (int arm = 0; arm < into.Length; arm++)
            into[arm] = Marginal(arm, means[arm], Covariance(arm, arm), noises[arm]);
    }

    protected override PosteriorDetail Write(PosteriorSummary into, PosteriorDetail detail)
    {
        (sampled ??= new SampledPosterior(this, Draws)).Write(into, detail == PosteriorDetail.Overlaps);
        return detail == PosteriorDetail.Overlaps ? detail : PosteriorDetail.Chances;
    }

    private GaussianBelief Copy(bool isRefined)
    {
        var copy =
            new GaussianBelief(new double[means.Length], new double[root.Length], noises) { IsRefined = isRefined };
        copy.CopyFrom(this);
        return copy;
    }
}
