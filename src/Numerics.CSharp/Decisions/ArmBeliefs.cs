using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>What an arm's data are worth: so many rewards with this mean and, if numeric, this variance each.</summary>
internal readonly record struct Evidence(double Trials, double Mean, double Noise = 0);

/// <summary>Turns the arms' data into posteriors, and notes each assumption that the data could not settle.</summary>
internal static class ArmBeliefs
{
    /// <param name="arms">The data.</param>
    /// <param name="priors">Each arm's prior, or null for a flat one.</param>
    /// <param name="periods">The periods within which to compare the arms, or null to take their totals.</param>
    /// <param name="notes">Receives the assumptions.</param>
    /// <param name="stop">Cancels the fit to the periods.</param>
    public static Belief[] From(
        IReadOnlyList<ArmData> arms, Belief?[] priors, PeriodTable? periods, List<string> notes, CancellationToken stop)
    {
        if (AreNumeric(arms, [.. priors.OfType<Belief>()]))
            return Gaussian(arms, priors, periods, notes);

        NoteFlatPrior(arms, priors, notes);
        var adjusted = periods is null ? [] : PeriodComparison.OfRates(periods, notes, stop);
        return
        [
            .. arms.Zip(priors.Select(prior => prior ?? Belief.FromBeta(1, 1)), (arm, prior) =>
                adjusted.TryGetValue(arm, out var evidence)
                    ? BetaPosterior(evidence, prior)
                    : prior.Observe(arm.Trials, arm.FractionalSuccesses.GetValueOrDefault())),
        ];
    }

    private static bool AreNumeric(IReadOnlyList<ArmData> arms, Belief[] priors)
    {
        Belief? First(BeliefKind kind) => Array.FindAll(priors, prior => prior.Kind == kind) is [var first, ..]
            ? first
            : null;
        var (beta, gaussian) = (First(BeliefKind.Beta), First(BeliefKind.Gaussian));
        var numeric = arms.FirstOrDefault(arm => arm.Successes is null);
        if (First(BeliefKind.Known) is { } known)
            throw new BanditInputException($"The prior '{known}' leaves nothing to learn. Use a Beta or normal one.");
        if (beta is not null && numeric is not null)
        {
            throw new BanditInputException(
                $"The prior '{beta}' is for rewards of 0 or 1, but arm '{numeric.Name}' has numeric rewards. "
                + "Use a prior such as normal:0,sd=10, or none.");
        }

        return beta is not null && gaussian is not null
            ? throw new BanditInputException($"The priors '{beta}' and '{gaussian}' cannot be mixed. Use one family.")
            : numeric is not null || gaussian is not null;
    }

    /// <summary>
    /// Where successes or failures are rare, the flat prior's one of each outweighs a young arm's data.
    /// </summary>
    private static void NoteFlatPrior(IReadOnlyList<ArmData> arms, Belief?[] priors, List<string> notes)
    {
        const double Rare = 0.1, EnoughToTell = 10;
        double trials = arms.Sum(arm => (double)arm.Trials);
        double successes = arms.Sum(arm => arm.FractionalSuccesses.GetValueOrDefault());
        double rarer = Math.Min(successes, trials - successes);
        if (rarer < EnoughToTell || rarer > Rare * trials)
            return;
        var fitting = Belief.FromBeta(Math.Round(successes / rarer), Math.Round((trials - successes) / rarer));
        ArmNote.Add(notes, arms.Where((arm, index) => priors[index] is null && arm.Trials < fitting.Count), Invariant(
            $"A prior such as {fitting} fits the overall rate better than the flat one, which outweighs the data of"));
    }

    private static Belief BetaPosterior(Evidence evidence, Belief prior)
    {
        var (successes, failures) = (evidence.Trials * evidence.Mean, evidence.Trials * (1 - evidence.Mean));
        long pulls = (long)Math.Ceiling(evidence.Trials);
        return new Belief(
            BeliefKind.Beta, prior.Alpha + successes, prior.Beta + failures, 0, pulls, pulls * evidence.Mean);
    }

    private static Belief[] Gaussian(
        IReadOnlyList<ArmData> arms, Belief?[] priors, PeriodTable? periods, List<string> notes)
    {
        var noise = new RewardNoise(arms);
        if (periods is null)
            noise.Explain(notes);
        var adjusted = periods is null ? [] : PeriodComparison.OfMeans(periods, notes);

        // Under a flat prior an arm without data has no posterior. It starts as wide as the rewards themselves.
        var unseen = Belief.FromGaussian(noise.Overall.Mean, Math.Max(noise.Overall.Variance, noise.Shared));
        return [.. arms.Zip(priors, PosteriorOf)];

        Belief PosteriorOf(ArmData arm, Belief? prior)
        {
            if (arm.Trials == 0)
                return Belief.FromGaussian((prior ?? unseen).Mean, (prior ?? unseen).Variance, noise.Shared);
            var (trials, observed, variance) = adjusted.GetValueOrDefault(
                arm, new Evidence(arm.Trials, arm.Mean, noise.Estimate(arm) * noise.Allowance(arm)));
            double count = trials + (variance / prior?.Variance ?? 0);
            double mean = observed + ((prior?.Mean - observed) * (1 - trials / count) ?? 0);
            return new Belief(BeliefKind.Gaussian, mean, variance / count, variance, arm.Trials, arm.Trials * observed);
        }
    }
}
