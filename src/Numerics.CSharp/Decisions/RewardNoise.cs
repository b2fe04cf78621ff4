using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>
/// The variance of one numeric reward: each arm's own, helped by the others' where its data are thin.
/// </summary>
internal sealed class RewardNoise
{
    /// <summary>Tuned. With this many observations, an interval from an estimated sd is 4% too narrow.</summary>
    public const int FewObservations = 30;

    /// <summary>Tuned. From this many non-zero rewards on, an arm's sd stands alone.</summary>
    private const double EnoughNonZero = 10;

    // Less spread than this, beside the mean, is what rounding leaves of equal values.
    private const double LeastRelativeSpread = 1e-14;
    private const double LeastSpread = 1e-50;

    private readonly IReadOnlyList<ArmData> arms;
    private readonly ArmData[] varied;
    private readonly string sharedSource;

    public RewardNoise(IReadOnlyList<ArmData> arms)
    {
        this.arms = arms;
        ArmData[] observed = [.. arms.Where(arm => arm.Trials > 0)];
        varied = Array.FindAll(observed, HasSpread);
        double count = observed.Sum(arm => (double)arm.Trials);
        double mean = observed.Sum(arm => arm.Trials / count * arm.Mean);
        double squares = observed.Sum(arm => arm.SumOfSquares + arm.Trials * (arm.Mean - mean) * (arm.Mean - mean));
        double values = observed.Sum(arm => (double)arm.Values);
        Overall = (mean, values < 2 ? 0 : squares / (values - 1));
        (Shared, sharedSource) =
            varied.Length > 0
                ? (varied.Sum(arm => arm.SumOfSquares) / varied.Sum(arm => arm.Values - 1.0),
                    "pooled from the other arms")
            : IsSpread(Math.Sqrt(Overall.Variance), mean) ? (Overall.Variance, "that of all the rewards together")
            : (Math.Max(1, mean * mean), "for want of any spread in the data");
    }

    /// <summary>The mean and sample variance of all the rewards, whatever their arm.</summary>
    public (double Mean, double Variance) Overall { get; }

    /// <summary>The variance for an arm that has no spread of its own.</summary>
    public double Shared { get; }

    public static bool HasSpread(ArmData arm) => IsSpread(arm.StandardDeviation, arm.Mean);

    /// <summary>The estimate of the arm's variance.</summary>
    public double Estimate(ArmData arm) => HasSpread(arm) ? Math.Max(arm.Variance, Blended(arm)) : Shared;

    /// <summary>The factor for a variance that rests on a few totals.</summary>
    public double Allowance(ArmData arm) => arm.Totals is null
        ? 1
        : SamplingLaws.StudentFactor(HasSpread(arm) ? arm.Values - 1 : varied.Sum(other => other.Values - 1.0));

    public void Explain(List<string> notes)
    {
        double sd = Math.Sqrt(Shared);
        ArmNote.Add(notes, arms.Where(arm => !HasSpread(arm)), Invariant(
            $"Too few different values to estimate the noise, so its sd is taken as {sd:G4}, {sharedSource}"));
        ArmNote.Add(
            notes, varied.Where(arm => Blended(arm) > arm.Variance),
            Invariant($"With under {EnoughNonZero} rewards other than 0, the sd leans on that of the other arms"));
        ArmNote.Add(notes, varied.Where(arm => arm.Trials < FewObservations && arm.Totals is null), Invariant(
            $"The noise is estimated from under {FewObservations} observations, so the results are too confident"));
    }

    private static bool IsSpread(double sd, double mean) => sd > LeastSpread + LeastRelativeSpread * Math.Abs(mean);

    /// <summary>
    /// Where most rewards are 0, the variance rests on the others. One small sale says little of the next, so the arm's
    /// own variance counts by the number of its sales, and the other arms', pooled by theirs, make up the rest.
    /// </summary>
    private double Blended(ArmData arm)
    {
        if (arm.NonZero is not { } sales || sales >= EnoughNonZero || 2 * sales > arm.Trials || varied.Length < 2)
            return arm.Variance;
        ArmData[] others = Array.FindAll(varied, other => other != arm);
        double pooled = others.Sum(other => other.InformativeValues * other.Variance)
            / others.Sum(other => (double)other.InformativeValues);
        return (sales * arm.Variance + (EnoughNonZero - sales) * pooled) / EnoughNonZero;
    }
}
