namespace R2Bandit.Policies;

/// <summary>ε-greedy: an even split with the weight ε, and the highest mean otherwise.</summary>
internal sealed class EpsilonPolicy(double weight)
    : PolicyDefinition(FormattableString.Invariant($"epsilon:{weight}"), PolicyTraits.None)
{
    public static PolicyForm Form => PolicyForm.OfWeight("epsilon:E", "0.1", weight => new EpsilonPolicy(weight));

    protected override void Allocate(Situation now, Span<double> shares)
    {
        GreedyPolicy.Write(now.Arms, shares);
        foreach (ref double share in shares)
            share = weight / shares.Length + (1 - weight) * share;
    }
}
