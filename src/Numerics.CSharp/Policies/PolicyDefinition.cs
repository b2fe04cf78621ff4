using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>The rules that the two-armed methods have in their vector code.</summary>
internal enum StageKind
{
    R2,
    Thompson,
    Ids,

    /// <summary>One improvement step on the stage just before it.</summary>
    Improvement,
}

/// <summary>
/// One policy, before any guard or improvement step: its name, its traits and its rule. The parser, the help, the
/// errors and the plan all follow from these. Each subclass has a <see cref="PolicyForm"/> too.
/// </summary>
internal abstract class PolicyDefinition(string name, PolicyTraits traits) : IRuleSource
{
    public string Name => name;

    /// <summary>What it is apart from its spelling. Definitions of one class are equal if this is.</summary>
    public virtual object Meaning => name;

    /// <summary>Whether it has no rule until a method has solved it.</summary>
    public virtual bool NeedsSolving => false;

    /// <summary>Whether it is defined only where each arm alone is of a family.</summary>
    public virtual bool NeedsFamilies => false;

    /// <summary>
    /// Whether a round never costs it more than it costs Thompson Sampling. Under any guard it then learns a fixed part
    /// of what that does, so its information ratio is bounded and its value finite.
    /// </summary>
    public virtual bool CostsAtMostThompson => false;

    /// <summary>Its rule in the two-armed methods, where they have one.</summary>
    public virtual StageKind? Stage => null;

    public PolicyTraits Traits => traits;

    public bool Has(PolicyTraits trait) => (traits & trait) == trait;

    /// <summary>
    /// Whether it has no value function at this prior. Other pulls can lead to the same joint belief.
    /// </summary>
    public virtual bool DependsOnRound(JointBelief prior) =>
        Has(PolicyTraits.DependsOnRound) || (Has(PolicyTraits.ReadsPulls) && prior is DependentBelief);

    public virtual PosteriorDetail Reads(int arms) =>
        Has(PolicyTraits.ReadsPosterior) ? PosteriorDetail.Overlaps : PosteriorDetail.None;

    /// <summary>Whether chances that are right to 1e-4, as a simulation keeps them, would mislead it.</summary>
    public virtual bool NeedsExactPosterior(JointBelief prior) => false;

    public virtual PolicyRule NewRule(int arms) => Allocate;

    /// <summary>The shares at independent beliefs, outside any run.</summary>
    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) =>
        NewRule(arms.Length)(new Situation(new IndependentBeliefs([.. arms])), allocation);

    /// <summary>Its ν in the online form of two arms, where it has one, given the regret of its shares.</summary>
    public virtual double? Regularizer(JointBelief belief, double regret) => null;

    /// <summary>
    /// Each arm's index, for a policy whose indices take long enough to be worth showing and keeping.
    /// </summary>
    public virtual Func<RunControl, double[]>? Indices(Belief[] arms) => null;

    /// <summary>
    /// The rule. A definition that keeps state between rounds overrides <see cref="NewRule"/> instead.
    /// </summary>
    protected virtual void Allocate(Situation now, Span<double> shares) =>
        throw new InvalidOperationException($"{name} has to be solved.");
}

/// <summary>How a policy is written on the command line.</summary>
/// <param name="Example">The name, and after a colon its argument; capitals stand for what the user fills in.</param>
/// <param name="Read">Makes the policy from what follows the colon; null if that is unreadable.</param>
internal sealed record PolicyForm(string Example, Func<string, PolicyDefinition?> Read)
{
    /// <summary>The form of a policy that takes no argument.</summary>
    public static PolicyForm Of(PolicyDefinition definition) => new(definition.Name, _ => definition);

    /// <summary>The form of a policy that takes a weight from 0 to 1.</summary>
    public static PolicyForm OfWeight(string example, string usual, Func<double, PolicyDefinition> create) => new(
        example,
        text => PolicySyntax.Number(text) is >= 0 and <= 1 and var weight
            ? create(weight + 0.0)
            : throw new BanditInputException(
                $"In {example} the weight must be a number from 0 to 1, such as {usual}, not '{text}'."));

    public bool Matches(string[] parts) => Example.Split(':', 2) is var own
        && own.Length == parts.Length && own[0].Equals(parts[0], StringComparison.OrdinalIgnoreCase);
}
