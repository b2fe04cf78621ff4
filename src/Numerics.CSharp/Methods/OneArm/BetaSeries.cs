using R2Bandit.Mathematics;

namespace R2Bandit.Methods.OneArm;

/// <summary>
/// The benefits of a Beta arm at every belief that it can reach, weighted by the chance of reaching it. The index is
/// the count of the outcome that is rarer at the known rate, here "wins", and a term sums over the other, "losses".
/// In that order the inner sum is long and smooth even when wins are very rare.
/// </summary>
internal sealed class BetaSeries : IBenefitSeries
{
    private const int Panels = 6;

    private readonly OneArmedRule rule;
    private readonly SumPlan plan;
    private readonly bool mirrored;
    private readonly double alpha;
    private readonly double beta;
    private readonly double rate;

    public BetaSeries(Belief arm, double known, OneArmedRule rule, SumPlan plan)
    {
        (this.rule, this.plan, mirrored) = (rule, plan, known > 0.5);
        (alpha, beta, rate) = mirrored ? (arm.Beta, arm.Alpha, 1 - known) : (arm.Alpha, arm.Beta, known);
    }

    public double Unit => 1;

    public double Onset => Math.Max(1, Math.Max(alpha, rate * beta));

    public double[] Term(int index)
    {
        var (low, high) = Losses(index);
        if (high - low > 16 * plan.Head)
            return Smooth(index, plan.Inner);
        double[] sum = new double[rule.Count];
        for (double losses = Math.Floor(low); losses <= high; losses++)
            Series.AddScaled(sum, 1, Weighted(index, losses));
        return sum;
    }

    public double[] Smooth(double index, double tolerance)
    {
        var (low, high) = Losses(index);
        var integral = new AdaptiveIntegral(losses => Weighted(index, losses), tolerance);
        if (low > 0)
            return integral.Over(low, high, Panels).Values;
        double[] sum = integral.Over(plan.Head - 0.5, high, Panels).Values;
        SumPlan.AddHead([.. Enumerable.Range(0, plan.Head + 1).Select(losses => Weighted(index, losses))], sum);
        return sum;
    }

    /// <summary>
    /// The losses that can go with some wins if the arm's rate is the known one: a negative binomial.
    /// </summary>
    private (double Low, double High) Losses(double wins)
    {
        double mean = (wins + 1) * (1 - rate) / rate, reach = Math.Sqrt(2 * plan.Rarity * mean / rate);
        return (Math.Max(0, mean - reach), mean + reach + plan.Rarity / rate);
    }

    private double[] Weighted(double wins, double losses)
    {
        var tails = BetaTails.At(alpha + wins, beta + losses, rate);
        double[] benefits = new double[rule.Count];
        rule.Benefits(mirrored ? tails.Mirrored() : tails, benefits);
        return Series.Scaled(Math.Exp(new BetaBinomial(alpha, beta, wins + losses).LogChance(wins)), benefits);
    }
}
