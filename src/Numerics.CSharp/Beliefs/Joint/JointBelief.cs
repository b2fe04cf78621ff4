using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>How much of the posterior is wanted. Each level includes those before it.</summary>
internal enum PosteriorDetail
{
    None,
    Regrets,
    Chances,
    Overlaps,
}

/// <summary>One thing that a pull may show, its chance, and the key of the belief that follows.</summary>
internal readonly record struct Observation(double Value, double Chance, UInt128 Key);

/// <summary>
/// What is believed of all the arms together. Policies and the general methods ask nothing else of a prior, so a new
/// prior is one subclass. It changes as it observes, and belongs to one thread.
/// </summary>
internal abstract class JointBelief
{
    /// <summary>Each arm's belief alone, with its pulls and total reward.</summary>
    public abstract ReadOnlySpan<Belief> Arms { get; }

    public abstract int ArmCount { get; }

    public abstract RewardLaw Rewards { get; }

    /// <summary>Whether the arms are independent, and each one's family has its whole law.</summary>
    public virtual bool HasFamilies => false;

    /// <summary>Names the belief among those that follow from one prior. Equal keys mean equal beliefs.</summary>
    public virtual UInt128 Key
    {
        get
        {
            UInt128 key = 0;
            for (int arm = 0; arm < ArmCount; arm++)
                key += KeyOf(arm, Seen(arm));
            return key;
        }
    }

    /// <summary>Tuned: about the nanoseconds that an observation and a summary take.</summary>
    public abstract double Work { get; }

    /// <summary>About the memory of a copy.</summary>
    public virtual double Bytes => 0;

    /// <summary>The Monte Carlo draws behind a summary, or 0 if it is exact.</summary>
    public virtual int Draws => 0;

    /// <summary>What tells it from another prior whose arms look the same alone.</summary>
    public virtual string Fingerprint => "";

    /// <summary>
    /// A 128-bit Zobrist key for one arm's pulls and total. Sums of them collide with a chance far below rounding.
    /// </summary>
    public static UInt128 KeyOf(int arm, (long Pulls, double Total) seen)
    {
        long total = BitConverter.DoubleToInt64Bits(seen.Total + 0.0);
        return new(Half(2 * arm), Half(2 * arm + 1));

        ulong Half(int stream) => RandomStream.Key(RandomStream.Key(RandomStream.Key(0, stream), seen.Pulls), total);
    }

    /// <summary>An arm's pulls, and the total that they have shown.</summary>
    public virtual (long Pulls, double Total) Seen(int arm) => (Arms[arm].Pulls, Arms[arm].TotalReward);

    /// <summary>
    /// An arm's reward over its observation, as a price is over a sale. <see cref="Arms"/>, summaries and quantiles are
    /// of rewards, and all else is of observations.
    /// </summary>
    public virtual double Payoff(int arm) => 1;

    /// <summary>The key after one more observation.</summary>
    public virtual UInt128 KeyAfter(int arm, double observed) =>
        Key - KeyOf(arm, Seen(arm)) + KeyOf(arm, (Seen(arm).Pulls + 1, Seen(arm).Total + observed));

    /// <summary>Whether a pull of the arm leaves the belief as it is.</summary>
    public abstract bool IsKnown(int arm);

    /// <summary>The noise variance of the arm's observations, for a law that takes one.</summary>
    public abstract double NoiseVariance(int arm);

    /// <summary>The posterior, at least as far as asked. It holds until the belief changes.</summary>
    public abstract PosteriorSummary Summarize(PosteriorDetail detail = PosteriorDetail.Overlaps);

    /// <summary>The information of two arms, up to a common factor.</summary>
    public virtual (double First, double Second) PairInformation() =>
        (Summarize().InformationValues[0], Summarize().InformationValues[1]);

    /// <summary>The value that the arm's mean reward lies below with the given probability.</summary>
    public abstract double Quantile(int arm, double probability);

    /// <summary>The predictive law of one pull: every likely observation, or quadrature nodes for them.</summary>
    public abstract IEnumerable<Observation> Predict(int arm);

    /// <summary>Writes, for each arm, how far one pull of it is expected to raise the highest mean.</summary>
    public virtual void WriteRisesOfBestMean(Span<double> rises)
    {
        // The leader's mean is a martingale, so the rise is what the best mean then has over it.
        var (leader, later) = (ArmOrder.Leader(Arms), Copy());
        rises.Clear();
        for (int arm = 0; arm < rises.Length; arm++)
        {
            foreach (var (observed, chance, _) in IsKnown(arm) ? [] : Predict(arm))
            {
                later.CopyFrom(this);
                later.Observe(arm, 1, observed);
                var arms = later.Arms;
                rises[arm] += chance * Ties.Difference(arms[ArmOrder.Leader(arms)].Mean, arms[leader].Mean);
            }
        }
    }

    /// <summary>Bayes' rule.</summary>
    /// <exception cref="BanditInputException">The belief rules such a total out.</exception>
    public abstract void Observe(int arm, long pulls, double total);

    /// <summary>Draws the true mean of every arm's observations.</summary>
    public abstract void Draw(ref RandomStream random, Span<double> means);

    public abstract JointBelief Copy();

    /// <summary>The same belief with more <see cref="Draws"/>, for a summary that is taken once.</summary>
    public virtual JointBelief Refined() => this;

    /// <summary>Becomes another belief of the same prior, without allocating.</summary>
    public abstract void CopyFrom(JointBelief other);

    /// <summary>Gives each value the key of the counts that it leads to.</summary>
    protected IEnumerable<Observation> Keyed(int arm, IEnumerable<(double Value, double Chance)> law)
    {
        var (pulls, total) = Seen(arm);
        var others = Key - KeyOf(arm, (pulls, total));
        return law.Select(
            one => new Observation(one.Value, one.Chance, others + KeyOf(arm, (pulls + 1, total + one.Value))));
    }
}
