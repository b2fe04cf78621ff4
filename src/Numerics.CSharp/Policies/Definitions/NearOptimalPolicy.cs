namespace R2Bandit.Policies;

/// <summary>The highest Gittins index for the rounds left. <see cref="NearOptimalAllocator"/> plays it.</summary>
internal sealed class NearOptimalPolicy()
    : PolicyDefinition("near-optimal", PolicyTraits.NeedsHorizon | PolicyTraits.ReadsPulls)
{
    public static PolicyForm Form => PolicyForm.Of(new NearOptimalPolicy());

    public override bool NeedsSolving => true;

    public override bool NeedsFamilies => true;
}
