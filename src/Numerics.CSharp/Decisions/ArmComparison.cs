using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>
/// Chooses how the arms are compared, by their totals or within periods, and tests that the data fit that model. Where
/// they do not, it widens both ways of comparing, and takes the less confident.
/// </summary>
internal sealed class ArmComparison
{
    private readonly IReadOnlyList<ArmData> arms;
    private readonly Belief?[] priors;
    private readonly RewardModel model;
    private readonly Func<Belief, Belief> maximize;
    private readonly CancellationToken stop;
    private readonly Reading taken;

    /// <param name="arms">The data.</param>
    /// <param name="priors">Each arm's prior, or null for a flat one.</param>
    /// <param name="withinPeriods">What the user asked for, if anything.</param>
    /// <param name="maximize">Turns a belief so that higher is better.</param>
    /// <param name="stop">Cancels the fits.</param>
    public ArmComparison(
        IReadOnlyList<ArmData> arms, Belief?[] priors, bool? withinPeriods, Func<Belief, Belief> maximize,
        CancellationToken stop)
    {
        (this.arms, this.priors, this.maximize, this.stop) = (arms, priors, maximize, stop);
        model = RewardModel.For(arms, priors);
        taken = withinPeriods != false && arms.Any(arm => arm.HasPeriods) && arms.Count(arm => arm.Trials > 0) > 1
            ? ByPeriod(isAskedFor: withinPeriods == true)
            : AddedUp();
        model.Explain(taken.Fit, Notes);
        Notes.AddRange(taken.Notes);
        (Posteriors, WithinPeriods) = (Believe(taken), taken.IsWithinPeriods);
    }

    public Belief[] Posteriors { get; }

    public bool WithinPeriods { get; }

    /// <summary>Null unless there are several periods to compare.</summary>
    public bool? ModelFits { get; private set; }

    public List<string> Notes { get; } = [];

    private bool HasSegments => arms.Any(arm => arm.Segments is not null);

    /// <summary>
    /// The beliefs whose quantiles at this tail are the ends of the intervals. They differ from the posteriors where
    /// the law is Student's, since no Gaussian has both its P(best) and its interval.
    /// </summary>
    public Belief[] ForInterval(double tail) => taken.Student is var (freedom, factor)
        ? Believe(Thin(taken, SamplingLaws.StudentFactor(freedom, Math.Min(tail, 0.49)) / factor))
        : Posteriors;

    private Reading ByPeriod(bool isAskedFor)
    {
        var check = new PeriodCheck(new PeriodTable(arms), model.KnownVariance);
        bool isLinked = check.UnlinkedArms.Count == 0;
        bool compares = isAskedFor || (HasSegments ? isLinked : check.IsConfounded);
        if (!isLinked)
            Unlinked(check, refuses: compares, isAskedFor);

        var whole = new Lazy<PeriodFit>(() => model.Fit(check.Table, stop));
        if (arms.SelectMany(arm => arm.PeriodLabels).Distinct().Skip(1).Any())
        {
            var change = new Heterogeneity(HasSegments ? FitsOfSegments() : [whole.Value]);
            if ((ModelFits = !change.IsSignificant) == false)
                return Widened(change, isLinked ? whole.Value : null);
        }

        if (compares && !isAskedFor && !HasSegments)
            Notes.Add("The base rate and the split both move, so the arms are compared within periods.");
        return compares ? Within(whole.Value, swing: 0, isWithinPeriods: true) : AddedUp();
    }

    private void Unlinked(PeriodCheck check, bool refuses, bool isAskedFor)
    {
        string fault = $"No period links {ArmNote.List(check.UnlinkedArms)} to the other arms";
        Notes.Add(!refuses
            ? $"{fault}, so any change over time is taken for a difference between arms."
            : throw new BanditInputException(
                $"{fault}{(isAskedFor ? "" : ", and the base rate moves")}, so they cannot be compared within periods.")
            {
                MissingOption = nameof(DecisionOptions.WithinPeriods),
            });
    }

    private IEnumerable<PeriodFit> FitsOfSegments() => arms
        .SelectMany(arm => arm.Segments ?? new Dictionary<string, ArmData>())
        .GroupBy(segment => segment.Key, segment => segment.Value)
        .Select(segment => new PeriodTable(segment))
        .Where(table => table is { Arms.Length: > 1, PeriodFreedom: > 0 })
        .Select(table => model.Fit(table, stop));

    /// <summary>
    /// A random effect for each period covers arms that swing. It does not cover outcomes that are counted late, which
    /// are a bias within periods but not in the totals. So the answer must stand under both.
    /// </summary>
    private Reading Widened(Heterogeneity change, PeriodFit? fit)
    {
        var added = Thin(AddedUp(), change.Dispersion);
        Reading[] readings = fit is null
            ? [added]
            : [added, AsStudent(Within(fit, change.Swing, isWithinPeriods: true), change.SwingFreedom)];
        var leads = Array.ConvertAll(readings, Lead);
        var chosen = readings[leads[^1].Chance < leads[0].Chance ? 1 : 0];
        bool isTied = leads[0].Arm != leads[^1].Arm;
        Notes.Add(
            Invariant($"The differences between the arms vary {change.Dispersion:N1} times as much between periods as ")
            + "chance allows, so the model does not fit, and the answer is widened. "
            + (isTied
                ? $"'{leads[0].Arm.Name}' leads in the totals and '{leads[1].Arm.Name}' within periods, so they are "
                    + "taken as tied. "
                : "")
            + "If outcomes arrive late, count each in the period of its visit. If the arms' order has changed, keep "
            + "only the periods that still count.");
        return isTied ? Tied(chosen, leads[0].Arm, leads[1].Arm) : chosen;
    }

    /// <summary>Widens the beliefs until the leader's chance against the runner-up is that of Student's t.</summary>
    private Reading AsStudent(Reading within, double freedom)
    {
        Belief[] top = [.. Seen(within).Select(arm => arm.Belief).OrderByDescending(belief => belief.Mean).Take(2)];
        double t = (top[0].Mean - top[1].Mean) / Math.Sqrt(top[0].Variance + top[1].Variance);
        double factor = SamplingLaws.StudentFactorAt(freedom, t);
        return Thin(within, factor) with { Student = (freedom, factor) };
    }

    /// <summary>Gives the two leaders, and any arm between them, the same mean and weight of evidence.</summary>
    private static Reading Tied(Reading reading, ArmData one, ArmData other)
    {
        double[] ends = [reading.Evidence[one].Mean, reading.Evidence[other].Mean];
        var pooled = reading.Evidence.Where(arm => arm.Value.Mean >= ends.Min() && arm.Value.Mean <= ends.Max())
            .ToArray();
        double trials = pooled.Sum(arm => arm.Value.Trials);
        double mean = trials > 0 ? pooled.Sum(arm => arm.Value.Trials / trials * arm.Value.Mean) : ends[0];
        // The harmonic mean keeps the variance of their difference. Unequal weights would let the prior break the tie.
        double each = pooled.Length / pooled.Sum(arm => 1 / arm.Value.Trials);
        foreach (var (arm, evidence) in pooled)
            reading.Evidence[arm] = evidence with { Mean = mean, Trials = each };
        return reading;
    }

    /// <summary>The likeliest best of the arms that have data, and its chance among them.</summary>
    private (ArmData Arm, double Chance) Lead(Reading reading)
    {
        var seen = Seen(reading);
        var chances = Posterior.Summarize(Array.ConvertAll(seen, arm => arm.Belief)).ProbabilityBest;
        return seen.Zip(chances, (arm, chance) => (arm.Data, Chance: chance)).MaxBy(arm => arm.Chance);
    }

    /// <summary>The arms that have data, with their beliefs turned so that higher is better.</summary>
    private (ArmData Data, Belief Belief)[] Seen(Reading reading) =>
        [.. arms.Zip(Believe(reading), (arm, belief) => (arm, maximize(belief))).Where(each => each.arm.Trials > 0)];

    /// <summary>Over the periods, but not over segments.</summary>
    private Reading AddedUp()
    {
        if (!HasSegments || arms.Count(arm => arm.Trials > 0) < 2)
            return new([]);
        var check = new PeriodCheck(new PeriodTable(arms, byPeriod: false));
        return check.UnlinkedArms.Count == 0
            ? Within(model.Fit(check.Table, stop), swing: 0, isWithinPeriods: false)
            : throw new BanditInputException(
                $"No segment links {ArmNote.List(check.UnlinkedArms)} to the other arms, so they cannot be compared "
                + "within segments.");
    }

    private static Reading Within(PeriodFit fit, double swing, bool isWithinPeriods)
    {
        List<string> notes = [];
        return new(fit.Restate(swing, notes)) { Fit = fit, IsWithinPeriods = isWithinPeriods, Notes = notes };
    }

    /// <summary>Quasi-likelihood: the data count for so many times less, which multiplies their variances.</summary>
    private Reading Thin(Reading reading, double factor) => reading with
    {
        Evidence = arms.Where(arm => arm.Trials > 0).ToDictionary(arm => arm, arm =>
        {
            var evidence = reading.Evidence.TryGetValue(arm, out var own) ? own : model.Total(arm);
            return evidence with { Trials = evidence.Trials / factor };
        }),
    };

    private Belief[] Believe(Reading reading) =>
    [
        .. arms.Zip(priors, (arm, prior) =>
            model.Posterior(arm, reading.Evidence.TryGetValue(arm, out var own) ? own : null, prior)),
    ];

    /// <summary>One way to compare the arms. An arm without evidence here counts as its data are.</summary>
    private sealed record Reading(Dictionary<ArmData, Evidence> Evidence)
    {
        public PeriodFit? Fit { get; init; }

        public bool IsWithinPeriods { get; init; }

        /// <summary>Where the variance is estimated: its degrees of freedom, and the factor applied for that.</summary>
        public (double Freedom, double Factor)? Student { get; init; }

        public List<string> Notes { get; init; } = [];
    }
}
