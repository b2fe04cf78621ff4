namespace R2Bandit.Policies;

/// <summary>
/// UCB1: each arm once, then the highest average reward + √(2 log t / pulls), where t counts all pulls so far.
/// It sees rewards alone, so it ignores the prior and explores known arms like any other. Ties are split evenly.
/// </summary>
internal sealed class Ucb1Policy() : PolicyDefinition("ucb1", PolicyTraits.DependsOnRound | PolicyTraits.ReadsPulls)
{
    public static PolicyForm Form => PolicyForm.Of(new Ucb1Policy());

    protected override void Allocate(Situation now, Span<double> shares)
    {
        var arms = now.Arms;
        double exploration = 2 * Math.Log(now.RecordedPulls);
        Span<double> indices = stackalloc double[arms.Length];
        for (int arm = 0; arm < arms.Length; arm++)
        {
            double pulls = arms[arm].Pulls;
            indices[arm] = pulls == 0
                ? double.PositiveInfinity
                : arms[arm].TotalReward / pulls + Math.Sqrt(exploration / pulls);
        }

        Minimizer.Highest(indices, shares);
    }
}
