using System.Globalization;

namespace R2Bandit;

/// <summary>A policy to solve, evaluate or simulate: built in, improved, or the caller's own.</summary>
public sealed class Policy
{
    internal const int MostImprovements = 1000;

    private Policy(string name, PolicyKind kind, IAllocator? allocator = null) =>
        (Name, Kind, Allocator) = (name, kind, allocator);

    /// <summary>The policy with the least cumulative squared regret.</summary>
    public static Policy R2 { get; } = new("r2", PolicyKind.R2);

    /// <summary>Pulls each arm with the probability that it is the best.</summary>
    public static Policy ThompsonSampling { get; } = new("ts", PolicyKind.Thompson, new ThompsonAllocator());

    /// <summary>Information-directed sampling: the least squared regret for each unit of information.</summary>
    public static Policy Ids { get; } = new("ids", PolicyKind.Ids, new IdsAllocator());

    /// <summary>Pulls the arm with the highest posterior mean.</summary>
    public static Policy Greedy { get; } = new("greedy", PolicyKind.Greedy, new GreedyAllocator());

    /// <summary>Pulls each arm once, then the one with the highest mean + √(2 log t / pulls).</summary>
    public static Policy Ucb1 { get; } = new("ucb1", PolicyKind.Ucb1, new Ucb1Allocator());

    /// <summary>The policy with the least total regret over a horizon that is known in advance.</summary>
    public static Policy Optimal { get; } = new("optimal", PolicyKind.Optimal);

    /// <summary>The name that results carry, such as <c>ts+1</c>.</summary>
    public string Name { get; }

    internal PolicyKind Kind { get; }

    internal int Improvements { get; private init; }

    /// <summary>
    /// Whether the allocation comes from a value function: R2's own, or that of the policy improved on.
    /// </summary>
    internal bool IsGuided => Kind == PolicyKind.R2 || Improvements > 0;

    /// <summary>
    /// Whether this is R2, Thompson Sampling, IDS or an improvement of one: their values are always finite.
    /// </summary>
    internal bool AlwaysLearns => Kind is PolicyKind.R2 or PolicyKind.Thompson or PolicyKind.Ids;

    /// <summary>The policy before any improvement; null for R2 and the optimum, which have to be solved.</summary>
    internal IAllocator? Allocator { get; }

    /// <summary>Pulls the arm with the highest Gittins index.</summary>
    /// <exception cref="BanditInputException">The discount is not strictly between 0 and 1.</exception>
    public static Policy Gittins(double discount) =>
        discount is > 0 and < 1
            ? new(
                FormattableString.Invariant($"gittins:{discount}"), PolicyKind.Gittins, new GittinsAllocator(discount))
            : throw BanditInputException.Because(
                $"The discount in 'gittins:{discount}' must be above 0 and below 1, as in gittins:0.9.");

    /// <summary>The two-armed online form with a regularizer of the caller's, such as <c>0.5*nu_ts</c>.</summary>
    /// <exception cref="BanditInputException">The expression has a syntax error or an unknown name.</exception>
    public static Policy Regularized(string expression) =>
        new($"nu:{expression}", PolicyKind.Regularized, new RegularizedAllocator(expression));

    /// <summary>A policy of the caller's own.</summary>
    public static Policy Custom(string name, IAllocator allocator)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(allocator);
        return new(name, PolicyKind.Custom, new CheckedAllocator(name, allocator));
    }

    /// <summary>Reads a policy as the command line writes it. Its <see cref="Name"/> keeps the spelling.</summary>
    /// <exception cref="BanditInputException">The text names no policy.</exception>
    public static Policy Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var policy = PolicySyntax.Parse(text);
        return policy.With(text, policy.Improvements);
    }

    /// <summary>This policy after some steps of policy improvement.</summary>
    /// <exception cref="BanditInputException">The policy has no value function, or steps is out of range.</exception>
    public Policy Improved(int steps = 1)
    {
        if (steps < 0 || steps > MostImprovements - Improvements)
        {
            throw BanditInputException.Because(
                $"'{Name}+{steps}' is outside 0 to {MostImprovements} improvement steps.");
        }

        if (steps == 0)
            return this;
        if (Kind is PolicyKind.Ucb1 or PolicyKind.Optimal)
        {
            throw BanditInputException.Because(
                $"'{Name}+{steps}' has no meaning: {Name} depends on the round, so it has no value to improve on.");
        }

        return With(string.Create(CultureInfo.InvariantCulture, $"{Name}+{steps}"), Improvements + steps);
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The shares at one belief of a policy that needs no solving.</summary>
    internal double[] SharesAt(Belief[] arms)
    {
        double[] allocation = new double[arms.Length];
        Allocator!.Allocate(arms, allocation);
        return allocation;
    }

    private Policy With(string name, int improvements) =>
        new(name, Kind, Allocator) { Improvements = improvements };
}
