using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>Turns the arms' data into posteriors, and notes each assumption that the data could not settle.</summary>
internal static class ArmBeliefs
{
    private const int FewObservations = 30;

    // Less spread than this, beside the mean, is what rounding leaves of equal values.
    private const double LeastRelativeSpread = 1e-14;
    private const double LeastSpread = 1e-50;

    public static Belief[] From(IReadOnlyList<ArmData> arms, Belief? prior, List<string> notes)
    {
        if (prior is { IsKnown: true })
            throw new BanditInputException($"The prior '{prior}' leaves nothing to learn. Use a Beta or normal one.");
        var numeric = arms.FirstOrDefault(arm => arm.Successes is null);
        if (prior is { Kind: BeliefKind.Beta } && numeric is not null)
        {
            throw new BanditInputException(
                $"The prior '{prior}' is for rewards of 0 or 1, but arm '{numeric.Name}' has numeric rewards. "
                + "Use a prior such as normal:0,sd=10, or none.");
        }

        if (numeric is not null || prior is { Kind: BeliefKind.Gaussian })
            return Gaussian(arms, prior, notes);
        if (prior is null)
            NoteFlatPrior(arms, notes);
        var beta = prior ?? Belief.FromBeta(1, 1);
        return [.. arms.Select(arm => beta.Observe(arm.Trials, arm.Successes.GetValueOrDefault()))];
    }

    /// <summary>
    /// Where successes or failures are rare, the flat prior's one of each outweighs a young arm's data.
    /// </summary>
    private static void NoteFlatPrior(IReadOnlyList<ArmData> arms, List<string> notes)
    {
        const double Rare = 0.1, EnoughToTell = 10;
        double trials = arms.Sum(arm => (double)arm.Trials);
        double successes = arms.Sum(arm => (double)arm.Successes.GetValueOrDefault());
        double rarer = Math.Min(successes, trials - successes);
        if (rarer < EnoughToTell || rarer > Rare * trials)
            return;
        var fitting = Belief.FromBeta(Math.Round(successes / rarer), Math.Round((trials - successes) / rarer));
        Note(notes, arms.Where(arm => arm.Trials < fitting.Count), Invariant(
            $"A prior such as {fitting} fits the overall rate better than the flat one, which outweighs the data of"));
    }

    private static Belief[] Gaussian(IReadOnlyList<ArmData> arms, Belief? prior, List<string> notes)
    {
        ArmData[] observed = [.. arms.Where(arm => arm.Trials > 0)];
        var (overallMean, overallVariance) = Overall(observed);
        var (sharedNoise, source) = SharedNoise(observed, overallMean, overallVariance);
        double sharedSd = Math.Sqrt(sharedNoise);
        Note(notes, arms.Where(arm => !HasSpread(arm)), Invariant(
            $"Too few different values to estimate the noise, so its sd is taken as {sharedSd:G4}, {source}"));
        Note(notes, arms.Where(arm => HasSpread(arm) && arm.Trials < FewObservations), Invariant(
            $"The noise is estimated from under {FewObservations} observations, so the results are too confident"));

        // Under a flat prior an arm without data has no posterior. It starts as wide as the rewards themselves.
        var unseen = Belief.FromGaussian(overallMean, Math.Max(overallVariance, sharedNoise), sharedNoise);
        return [.. arms.Select(arm => PosteriorOf(arm, HasSpread(arm) ? Variance(arm) : sharedNoise, prior, unseen))];
    }

    private static Belief PosteriorOf(ArmData arm, double noise, Belief? prior, Belief unseen)
    {
        if (arm.Trials == 0)
            return Belief.FromGaussian((prior ?? unseen).Mean, (prior ?? unseen).Variance, noise);
        double count = arm.Trials + (noise / prior?.Variance ?? 0);
        double mean = arm.Mean + ((prior?.Mean - arm.Mean) * (1 - arm.Trials / count) ?? 0);
        return new Belief(BeliefKind.Gaussian, mean, noise / count, noise, arm.Trials, arm.Trials * arm.Mean);
    }

    private static (double Variance, string Source) SharedNoise(ArmData[] observed, double mean, double variance)
    {
        ArmData[] varied = Array.FindAll(observed, HasSpread);
        if (varied.Length > 0)
            return (varied.Sum(SumOfSquares) / varied.Sum(arm => arm.Trials - 1.0), "pooled from the other arms");
        if (IsSpread(Math.Sqrt(variance), mean))
            return (variance, "that of all the rewards together");
        return (Math.Max(1, mean * mean), "for want of any spread in the data");
    }

    /// <summary>The mean and sample variance of all the rewards, whatever their arm.</summary>
    private static (double Mean, double Variance) Overall(ArmData[] observed)
    {
        double count = observed.Sum(arm => (double)arm.Trials);
        double mean = observed.Sum(arm => arm.Trials / count * arm.Mean);
        double squares = observed.Sum(arm => SumOfSquares(arm) + arm.Trials * (arm.Mean - mean) * (arm.Mean - mean));
        return (mean, count < 2 ? 0 : squares / (count - 1));
    }

    private static double Variance(ArmData arm) => arm.StandardDeviation * arm.StandardDeviation;

    private static double SumOfSquares(ArmData arm) => arm.Trials < 2 ? 0 : (arm.Trials - 1) * Variance(arm);

    private static bool HasSpread(ArmData arm) => IsSpread(arm.StandardDeviation, arm.Mean);

    private static bool IsSpread(double sd, double mean) => sd > LeastSpread + LeastRelativeSpread * Math.Abs(mean);

    private static void Note(List<string> notes, IEnumerable<ArmData> arms, string what)
    {
        const int MostNamed = 5;
        string[] names = [.. arms.Select(arm => $"'{arm.Name}'")];
        string others = names.Length > MostNamed ? Invariant($" and {names.Length - MostNamed} more") : "";
        if (names.Length > 0)
            notes.Add($"{what}: {string.Join(", ", names.Take(MostNamed))}{others}.");
    }
}
