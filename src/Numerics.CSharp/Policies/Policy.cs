using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit;

/// <summary>A policy to solve, evaluate or simulate: built in, improved, or the caller's own.</summary>
/// <remarks>Policies with the same meaning are equal, however they are spelled.</remarks>
public sealed class Policy : IEquatable<Policy>
{
    // The name before a trailing +n.
    private readonly string stem;

    internal Policy(PolicyDefinition definition, string? stem = null) =>
        (Name, this.stem, Definition) = (definition.Name, stem ?? definition.Name, definition);

    /// <summary>The policy with the least cumulative squared regret.</summary>
    public static Policy R2 { get; } = new(new R2Policy());

    /// <summary>Pulls each arm with the probability that it is the best.</summary>
    public static Policy ThompsonSampling { get; } = new(new ThompsonPolicy());

    /// <summary>Information-directed sampling: the least squared regret for each unit of information.</summary>
    public static Policy Ids { get; } = new(new IdsPolicy());

    /// <summary>Pulls the arm with the highest posterior mean.</summary>
    public static Policy Greedy { get; } = new(new GreedyPolicy());

    /// <summary>Pulls each arm once, then the one with the highest mean + √(2 log t / pulls).</summary>
    public static Policy Ucb1 { get; } = new(new Ucb1Policy());

    /// <summary>The policy with the least total regret over a horizon that is known in advance.</summary>
    public static Policy Optimal { get; } = new(new OptimalPolicy());

    /// <summary>
    /// Approximates <see cref="Optimal"/> for any arms, horizon and batch: it pulls the arm with the highest Gittins
    /// index for the rounds that are left.
    /// </summary>
    public static Policy NearOptimal { get; } = new(new NearOptimalPolicy());

    /// <summary>The forms that <see cref="Parse"/> reads, as a phrase for a help text.</summary>
    public static string Choices => PolicySyntax.Choices;

    /// <summary>
    /// The name that results carry, such as <c>ts+1</c>. Unless the policy is custom, it parses back.
    /// </summary>
    public string Name { get; private init; }

    /// <summary>The label that it was parsed with, as in <c>Mine=ts+1</c>, or null.</summary>
    public string? Label { get; private set; }

    /// <summary>Its traits before any guard or improvement step.</summary>
    public PolicyTraits Traits => Definition.Traits;

    /// <summary>What the policy is before any guard or improvement step.</summary>
    internal PolicyDefinition Definition { get; }

    /// <summary>
    /// The weight of Thompson Sampling in each stage: in the first policy, and then after each improvement step. R2 is
    /// its own improvement, so a guard on R2 is a second stage, and no other step on it counts.
    /// </summary>
    internal double[] Guards { get; private init; } = [0];

    /// <summary>The weight of Thompson Sampling in the policy's own allocation.</summary>
    internal double Guard => Guards[^1];

    internal bool HasGuards => Array.Exists(Guards, weight => weight > 0);

    /// <summary>The policy that its own guard is mixed with.</summary>
    internal Policy Unguarded => Guard == 0 ? this : With(Name, IsR2 ? [0] : [.. Guards[..^1], 0]);

    /// <summary>The stages after the first.</summary>
    internal int Steps => Guards.Length - 1;

    /// <summary>Whether the allocation comes from a value function: R2's, or that of the policy improved on.</summary>
    internal bool IsGuided => Definition is R2Policy || Steps > 0;

    /// <summary>Whether even the allocation takes work ahead of time.</summary>
    internal bool NeedsSolving => Definition.NeedsSolving || Steps > 0;

    /// <summary>Whether theory, or its maker's word, shows its value to be finite. No step raises a value.</summary>
    internal bool HasFiniteValue => Has(PolicyTraits.FiniteValue) || (Definition.CostsAtMostThompson && Guards[0] > 0);

    /// <summary>Whether this is R2, guarded or not.</summary>
    private bool IsR2 => Definition is R2Policy && Steps <= 1;

    /// <summary>The n of a trailing +n in the name.</summary>
    private int Improvements { get; init; }

    /// <summary>Pulls the arm with the highest Gittins index.</summary>
    /// <exception cref="BanditInputException">The discount is not strictly between 0 and 1.</exception>
    public static Policy Gittins(double discount) => new(new GittinsPolicy(discount));

    /// <summary>The two-armed online form with a regularizer of the caller's, such as <c>0.5*nu_ts</c>.</summary>
    /// <exception cref="BanditInputException">The expression has a syntax error or an unknown name.</exception>
    public static Policy Regularized(string expression) => new(new RegularizedPolicy(expression));

    /// <summary>A policy of the caller's own, which sees the beliefs alone.</summary>
    /// <remarks>It gets no value if a few probes show that a known arm's pulls change its shares.</remarks>
    public static Policy Custom(string name, IAllocator allocator)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(allocator);
        return new(new AllocatorPolicy(name, allocator));
    }

    /// <summary>A policy of the caller's own, whose rule writes the shares and can see the whole situation.</summary>
    public static Policy FromRule(string name, PolicyRule rule, PolicyTraits traits = PolicyTraits.None)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(rule);
        return new(new CustomPolicy(name, rule, traits));
    }

    /// <summary>Information-directed sampling, with a rule that writes each arm's information.</summary>
    public static Policy InformationDirected(
        string name, PolicyRule information, PolicyTraits traits = PolicyTraits.None)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(information);
        return new(new InformationDirectedPolicy(name, information, traits));
    }

    /// <summary>
    /// Reads a policy from one of the <see cref="Choices"/>, after any <c>LABEL=</c>. Its name keeps the spelling.
    /// </summary>
    /// <exception cref="BanditInputException">The text names no policy.</exception>
    public static Policy Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var (label, name) = PolicySyntax.SplitLabel(text);
        var policy = PolicySyntax.Parse(name);
        policy = policy.With(name, policy.Guards, policy.stem, policy.Improvements);
        policy.Label = label;
        return policy;
    }

    /// <summary>This policy after some steps of policy improvement.</summary>
    /// <exception cref="BanditInputException">The policy has no value function, or steps is out of range.</exception>
    public Policy Improved(int steps = 1)
    {
        if (steps < 0 || steps > Limits.Improvements - Math.Max(Improvements, Steps))
        {
            throw BanditInputException.Because(
                $"'{Name}+{steps}' is outside 0 to {Limits.Improvements} improvement steps.");
        }

        if (steps == 0)
            return this;
        if (Has(PolicyTraits.DependsOnRound))
            throw NothingToImprove($"{Name}+{steps}", Name);

        double[] guards = this == R2 ? Guards : [.. Guards, .. new double[steps]];
        return With(FormattableString.Invariant($"{stem}+{Improvements + steps}"), guards, stem, Improvements + steps);
    }

    /// <summary>
    /// Thompson Sampling with the given weight, and this policy otherwise. Every arm gets at least that part of its
    /// chance of being the best.
    /// </summary>
    /// <exception cref="BanditInputException">The weight is not from 0 to 1.</exception>
    public Policy Guarded(double weight)
    {
        string name = FormattableString.Invariant($"guard:{weight}:{Name}");
        if (weight is not (>= 0 and <= 1))
            throw new BanditInputException($"The weight in '{name}' must be from 0 to 1, as in guard:0.5:ids.");
        double total = weight + (1 - weight) * Guard;
        return total == 1 || this == ThompsonSampling ? ThompsonSampling.With(name, [0])
            : With(name, weight == 0 ? Guards : this == R2 ? [0, weight] : [.. Guards[..^1], total]);
    }

    /// <summary>Whether two policies have the same meaning.</summary>
    public static bool operator ==(Policy? left, Policy? right) => Equals(left, right);

    /// <summary>Whether two policies differ in meaning.</summary>
    public static bool operator !=(Policy? left, Policy? right) => !Equals(left, right);

    /// <inheritdoc/>
    public bool Equals(Policy? other) =>
        other is not null && Guards.AsSpan().SequenceEqual(other.Guards) && IsFrom(other);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Policy);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Steps, Definition.Meaning);

    /// <summary>Its label, or else its name.</summary>
    public override string ToString() => Label ?? Name;

    internal static BanditInputException NothingToImprove(string improved, string name) =>
        new($"'{improved}' has no meaning: {name} depends on the round, so it has no value to improve on.");

    internal bool Has(PolicyTraits trait) => Definition.Has(trait);

    /// <summary>Whether the two are the same before any guard or improvement step.</summary>
    internal bool IsFrom(Policy other) =>
        Definition.GetType() == other.Definition.GetType() && Definition.Meaning.Equals(other.Definition.Meaning);

    /// <summary>The shares in the first round of a policy that needs no solving.</summary>
    internal double[] SharesAt(JointBelief belief, int? horizon = null)
    {
        double[] shares = new double[belief.ArmCount];
        var now = new Situation(belief)
        {
            Played = Has(PolicyTraits.DependsOnRound) ? 0 : null,
            Rounds = horizon,
            StartsAtPrior = true,
        };
        IRuleSource.RuleOf(WithGuard(Definition), shares.Length)(now, shares);
        return shares;
    }

    /// <inheritdoc cref="SharesAt(JointBelief, int?)"/>
    internal double[] SharesAt(Belief[] arms) => SharesAt(new IndependentBeliefs(arms));

    /// <summary>The policy's allocator, from that of <see cref="Unguarded"/>.</summary>
    internal IAllocator WithGuard(IAllocator unguarded) =>
        Guard == 0 ? unguarded : new GuardedAllocator(Guard, unguarded);

    /// <summary>Without a stem the name is a guard's, which needs brackets before a +n.</summary>
    private Policy With(string name, double[] guards, string? stem = null, int improvements = 0) =>
        new(Definition, stem ?? $"({name})")
        {
            Name = name,
            Guards = guards,
            Improvements = improvements,
        };
}
