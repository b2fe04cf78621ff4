using System.Numerics.Tensors;
using R2Bandit.Beliefs;

namespace R2Bandit;

/// <summary>Probabilities and expectations under independent beliefs about the arms.</summary>
public static class Posterior
{
    /// <summary>Tails below e^−32, about 1e-14, are left out of the first pass.</summary>
    internal const double UsualDepth = 32;

    // Derived: the deepest clear of underflow, and how far the cut must lie below the result, as e^−23 is 1e-10.
    private const double GreatestDepth = 680;
    private const double Margin = 23;

    /// <summary>Which arm is best, what each arm costs and what each arm teaches.</summary>
    /// <remarks>
    /// Closed forms serve one unknown arm and most pairs; the rest is quadrature. For Beta shapes from 1e-3 to
    /// 1e12 errors are below 1e-8. With two arms that is a relative error, for results down to about 1e-280.
    /// </remarks>
    /// <exception cref="BanditInputException">There are not 2 to 1,000 arms, or their families differ.</exception>
    public static PosteriorSummary Summarize(ReadOnlySpan<Belief> arms)
    {
        ArmSet.Checked(arms.ToArray());
        var summary = new PosteriorSummary(arms.Length);
        Write(arms, summary, withInformation: true);
        return summary;
    }

    /// <summary>The value that the arm's mean lies below with the given probability.</summary>
    /// <exception cref="BanditInputException">The probability is not strictly between 0 and 1.</exception>
    public static double Quantile(Belief belief, double probability) =>
        belief.Family.Quantile(belief, CheckedLevel(probability));

    internal static double CheckedLevel(double probability) => probability is > 0 and < 1
        ? probability
        : throw BanditInputException.Because($"A quantile needs a probability between 0 and 1, not {probability}.");

    /// <summary>Writes a summary. Without the information it has no covariances either.</summary>
    internal static void Write(ReadOnlySpan<Belief> arms, PosteriorSummary summary, bool withInformation)
    {
        int leader = Write(arms, summary.Chances, summary.Regrets, withInformation ? summary.Covariances : []);
        summary.ExpectedMax = arms[leader].Mean + summary.Regrets[leader];
        if (withInformation)
            WriteInformation(arms, summary);
    }

    /// <summary>
    /// Two arms' information is in the ratio of their squared Stein factors. A mix and ν need only that ratio, which is
    /// still there when the information itself has underflowed.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    internal static (double First, double Second) PairInformation(in Belief one, in Belief other) =>
        PairInformation(one.SteinFactor, other.SteinFactor);

    /// <summary>The same from the sizes of their covariances with the gap.</summary>
    [MethodImpl(Lanes.Inline)]
    internal static (double First, double Second) PairInformation(double first, double second)
    {
        double larger = Math.Max(Math.Max(first, second), double.Epsilon);
        return (first / larger * (first / larger), second / larger * (second / larger));
    }

    /// <summary>
    /// Writes the parts of a summary, and returns the leader. An empty span for regrets or covariances spares their
    /// work.
    /// </summary>
    internal static int Write(
        ReadOnlySpan<Belief> arms, Span<double> chances, Span<double> regrets, Span<double> covariances)
    {
        int leader = ArmOrder.Leader(arms);
        if (!ClosedForms.TryWrite(arms, chances, covariances, out double leaderRegret))
        {
            var integrals = Integrate(arms, chances);
            leaderRegret = regrets.IsEmpty ? 0 : integrals.LeaderRegret(leader);
            if (!covariances.IsEmpty)
                integrals.WriteCovariances(arms, covariances);
        }

        if (!regrets.IsEmpty)
            ArmOrder.WriteRegrets(arms, leader, leaderRegret, regrets);
        return leader;
    }

    /// <summary>Var E[θₖ | best arm] = Σᵢ Cov(θₖ, 1{i is best})² / P(i is best).</summary>
    [MethodImpl(Lanes.Hot)]
    internal static void WriteInformation(
        ReadOnlySpan<double> chances, ReadOnlySpan<double> covariances, Span<double> information)
    {
        for (int arm = 0; arm < chances.Length; arm++)
        {
            var own = covariances.Slice(arm * chances.Length, chances.Length);
            double sum = 0;
            // Dividing first keeps the square of a tiny covariance from underflowing.
            for (int best = 0; best < own.Length; best++)
                sum += chances[best] > 0 ? own[best] / chances[best] * own[best] : 0;
            information[arm] = sum;
        }
    }

    /// <summary>The same for independent arms, among which twins must tie.</summary>
    internal static void WriteInformation(ReadOnlySpan<Belief> arms, PosteriorSummary summary)
    {
        WriteInformation(summary.Chances, summary.Covariances, summary.InformationValues);
        Ties.EqualizeTwins(arms, summary.InformationValues);
    }

    /// <summary>
    /// Goes deeper into the tails until the part cut off is small beside P(the favorite is not best).
    /// </summary>
    internal static BestArmIntegrals Integrate(ReadOnlySpan<Belief> arms, Span<double> chances)
    {
        for (double depth = UsualDepth; ;)
        {
            var integrals = new BestArmIntegrals(new PosteriorGrid(new IntegrationRange(arms, depth)));
            integrals.WriteChances(arms, chances);
            double needed = Margin - Math.Log(ChanceFavoriteLoses(arms, chances, integrals.KnownChance));
            if (needed <= depth || depth == GreatestDepth)
            {
                Ties.EqualizeTwins(arms, chances);
                TensorPrimitives.Divide(chances, TensorPrimitives.Sum<double>(chances), chances);
                return integrals;
            }

            depth = Math.Min(GreatestDepth, Math.Min(needed + 1, 5 * depth));
        }
    }

    /// <summary>The chance that the likeliest arm is not the best. The known arms count as one.</summary>
    private static double ChanceFavoriteLoses(
        ReadOnlySpan<Belief> arms, ReadOnlySpan<double> chances, double knownChance)
    {
        var (favorite, others) = (knownChance, 0.0);
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (!arms[arm].IsKnown)
                (favorite, others) = (Math.Max(favorite, chances[arm]), others + Math.Min(favorite, chances[arm]));
        }

        return others;
    }
}
