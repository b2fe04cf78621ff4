namespace R2Bandit.Policies;

/// <summary>The policy with the least total regret over a horizon that is known in advance.</summary>
internal sealed class OptimalPolicy() : PolicyDefinition("optimal", PolicyTraits.NeedsHorizon)
{
    public static PolicyForm Form => PolicyForm.Of(new OptimalPolicy());

    public override bool NeedsSolving => true;
}
