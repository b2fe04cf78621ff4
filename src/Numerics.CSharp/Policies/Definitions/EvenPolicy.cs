namespace R2Bandit.Policies;

/// <summary>Pulls every arm alike, as a classical A/B test does.</summary>
internal sealed class EvenPolicy() : PolicyDefinition("even", PolicyTraits.None)
{
    public static PolicyForm Form => PolicyForm.Of(new EvenPolicy());

    protected override void Allocate(Situation now, Span<double> shares) => shares.Fill(1.0 / shares.Length);
}
