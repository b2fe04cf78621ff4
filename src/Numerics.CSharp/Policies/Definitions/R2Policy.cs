namespace R2Bandit.Policies;

/// <summary>The policy with the least cumulative squared regret.</summary>
internal sealed class R2Policy() : PolicyDefinition("r2", PolicyTraits.FiniteValue)
{
    public static PolicyForm Form => PolicyForm.Of(new R2Policy());

    public override bool NeedsSolving => true;

    public override StageKind? Stage => StageKind.R2;
}
