using System.Collections;
using R2Bandit.Beliefs;

namespace R2Bandit;

/// <summary>
/// A prior under which the arms depend on each other. Pass it wherever a list of arms is taken. It never changes.
/// </summary>
/// <remarks>
/// As a list it holds each arm's marginal belief. A copy of those loses the dependence, and so is refused as arms.
/// </remarks>
public sealed class JointPrior : IReadOnlyList<Belief>
{
    private readonly Belief[] arms;

    private JointPrior(JointBelief belief) => (Joint, arms) = (belief, [.. belief.Arms]);

    /// <summary>The number of arms.</summary>
    public int Count => arms.Length;

    /// <summary>Any thread may copy it, and none may change it.</summary>
    internal JointBelief Joint { get; }

    /// <summary>What is believed of one arm's mean reward.</summary>
    public Belief this[int index] => arms[index];

    /// <summary>A finite prior, such as the posterior draws of any model.</summary>
    /// <param name="means">For each scenario, the mean of every arm's observations.</param>
    /// <param name="weights">The scenarios' weights, which need not sum to 1; null if they are equally likely.</param>
    /// <param name="rewards">What a pull shows.</param>
    /// <param name="noiseVariance">The variance of Gaussian observations.</param>
    /// <param name="payoffs">For each arm, its reward over its observation, as a price is; null for 1.</param>
    /// <exception cref="BanditInputException">A size, a mean or a weight is impossible.</exception>
    public static JointPrior FromScenarios(
        IReadOnlyList<IReadOnlyList<double>> means, IReadOnlyList<double>? weights = null,
        RewardKind rewards = RewardKind.Bernoulli, double noiseVariance = 1, IReadOnlyList<double>? payoffs = null)
    {
        ArgumentNullException.ThrowIfNull(means);
        var law = rewards switch
        {
            RewardKind.Bernoulli => RewardLaw.Bernoulli,
            RewardKind.Gaussian => RewardLaw.Gaussian,
            RewardKind.Poisson => RewardLaw.Poisson,
            RewardKind.Exact => RewardLaw.Exact,
            _ => throw BanditInputException.Because($"{rewards} is no kind of reward."),
        };
        double noise = Belief.FromGaussian(0, 1, noiseVariance).NoiseVariance;
        var model = new ScenarioTable(means, weights, law, rewards == RewardKind.Gaussian ? noise : 0, payoffs);
        return new(rewards == RewardKind.Exact ? new ExactScenarioBelief(model) : new ScenarioBelief(model));
    }

    /// <summary>Gaussian arms whose means have one correlation, pair by pair. Known arms may be among them.</summary>
    /// <exception cref="BanditInputException">
    /// An arm is of another family, or no covariance has that correlation.
    /// </exception>
    public static JointPrior FromCorrelation(IReadOnlyList<Belief> arms, double correlation) =>
        new(GaussianPriors.Correlated(ArmSet.Checked(arms), correlation));

    /// <summary>A linear bandit: an arm's mean is the dot product of its features with unknown weights.</summary>
    /// <param name="features">For each arm, its features.</param>
    /// <param name="weight">The Gaussian prior of each weight, which are independent, with the rewards' noise.</param>
    /// <exception cref="BanditInputException">
    /// A size or a feature is impossible, or the prior is not Gaussian.
    /// </exception>
    public static JointPrior FromFeatures(IReadOnlyList<IReadOnlyList<double>> features, Belief weight)
    {
        ArgumentNullException.ThrowIfNull(features);
        return new(GaussianPriors.Linear(features, weight));
    }

    /// <summary>
    /// The posterior after some pulls of an arm, whose observations have the given sum before any payoff.
    /// </summary>
    /// <exception cref="BanditInputException">There is no such arm, or the prior rules that sum out.</exception>
    public JointPrior Observe(int arm, long pulls, double total)
    {
        if (arm < 0 || arm >= Count)
            throw BanditInputException.Because($"There is no arm {arm} among {Count}: they count from 0.");
        if (!Joint.Rewards.Allows(pulls, total) || Joint.Seen(arm).Pulls + pulls < 0)
        {
            throw BanditInputException.Because(
                $"A total of {total} in {pulls} pulls is impossible for {Joint.Rewards.Name} rewards.");
        }

        var later = Joint.Copy();
        later.Observe(arm, pulls, total);
        return new(later);
    }

    /// <inheritdoc/>
    public IEnumerator<Belief> GetEnumerator() => arms.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
