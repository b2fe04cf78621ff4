namespace R2Bandit.Policies;

/// <summary>
/// The knowledge gradient: the best pull if nothing more were to be learned after it. Ties are split evenly.
/// </summary>
internal sealed class KnowledgeGradientPolicy() : PolicyDefinition("kg", PolicyTraits.NeedsHorizon)
{
    public static PolicyForm Form => PolicyForm.Of(new KnowledgeGradientPolicy());

    [MethodImpl(Lanes.Hot)]
    protected override void Allocate(Situation now, Span<double> shares)
    {
        var arms = now.Arms;
        now.Belief.WriteRisesOfBestMean(shares);
        double later = now.Left - 1;
        for (int arm = 0; arm < shares.Length; arm++)
            shares[arm] = arms[arm].Mean + later * shares[arm];
        Minimizer.Highest(shares, shares);
    }
}
