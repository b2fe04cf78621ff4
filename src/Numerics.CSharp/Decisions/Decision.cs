using R2Bandit.Beliefs;
using R2Bandit.Decisions;
using static System.FormattableString;

namespace R2Bandit;

/// <summary>How to split the next traffic, given an experiment's data so far.</summary>
public sealed class Decision
{
    private Decision(Policy policy, string method, ArmDecision[] arms, List<string> notes) =>
        (Policy, Method, Arms, Notes) = (policy, method, arms, notes);

    /// <summary>The policy that decided.</summary>
    public Policy Policy { get; }

    /// <summary>What the allocation is for, one pull or a batch, and how it was computed.</summary>
    public string Method { get; }

    /// <summary>One result for each arm, in the order given.</summary>
    public IReadOnlyList<ArmDecision> Arms { get; }

    /// <summary>
    /// Whether the arms were compared within periods. Their posteriors are then for the average base rate.
    /// </summary>
    public bool WithinPeriods { get; private init; }

    /// <summary>
    /// False if the differences between arms change from period to period by more than chance. The posteriors are then
    /// widened, and a note says so. Null without periods, or if <see cref="DecisionOptions.WithinPeriods"/> is false.
    /// </summary>
    public bool? ModelFits { get; private init; }

    /// <summary>Whether the trials fit <see cref="DecisionOptions.PlannedShares"/>, by a χ² test at 0.1%.</summary>
    public bool? SplitFits { get; private init; }

    /// <summary>
    /// For <see cref="Policy.NearOptimal"/>: what sending all the remaining pulls to the leader is expected to lose
    /// against the best arm, in total. Null for other policies.
    /// </summary>
    public double? CommitLoss { get; private init; }

    /// <summary>
    /// For <see cref="Policy.NearOptimal"/>: whether deciding again later is expected to save a real part of
    /// <see cref="CommitLoss"/>. It is approximate, and takes no account of floors or guards. Null for other policies.
    /// It is false with at most one pull left after the batch, and otherwise true if the model does not fit.
    /// </summary>
    public bool? WorthTesting { get; private init; }

    /// <summary>Assumptions and cautions that a user should see, as sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Decides. The same data and options always give the same decision.</summary>
    /// <exception cref="BanditInputException">The arms, floors, priors and policy do not go together.</exception>
    public static Decision Make(IReadOnlyList<ArmData> arms, DecisionOptions? options = null, RunControl? run = null)
    {
        options ??= new DecisionOptions();
        Check(arms);
        var floors = new Floors(ForEach(arms, options.ArmFloors, "floor"), options.Floor);
        Belief?[] priors = [.. ForEach(arms, options.ArmPriors, "prior").Select(prior => prior ?? options.Prior)];
        var comparison = new ArmComparison(arms, priors, options.WithinPeriods, Maximize, run?.Cancellation ?? default);
        var (posteriors, notes) = (ArmSet.Checked(comparison.Posteriors), comparison.Notes);
        var maximized = Array.ConvertAll(posteriors, Maximize);
        var policy = options.Policy ?? DefaultPolicy(arms.Count);

        var (shares, method) = Allocate(maximized, policy, options, run);
        double[] allocation = floors.Apply(shares);
        int[]? next = options.Batch is { } batch ? WholePulls(arms, allocation, batch, floors.OfArms) : null;
        // In decimal, a level of 0.95 leaves exactly 0.025 on each side.
        double tail = (double)((1 - (decimal)options.Level) / 2);
        var wide = comparison.ForInterval(tail);
        var summary = Posterior.Summarize(maximized);
        ArmDecision[] results =
        [
            .. posteriors.Select((posterior, arm) => new ArmDecision(arms[arm], posterior)
            {
                Interval = (Posterior.Quantile(wide[arm], tail), Posterior.Quantile(wide[arm], 1 - tail)),
                ProbabilityBest = summary.ProbabilityBest[arm],
                ExpectedLoss = summary.Regret[arm],
                Allocation = allocation[arm],
                Next = next?[arm],
            }),
        ];
        if (options.Control is { } control)
            CompareWithControl(results, wide, maximized, IndexOf(arms, control, "control"), tail, notes);
        NoteIdleOptions(arms, policy, options, notes);
        var commitment = policy.IsFrom(Policy.NearOptimal)
            ? new Commitment(maximized, summary.Regret, options.Horizon!.Value)
            : null;
        return new Decision(policy, method, results, notes)
        {
            WithinPeriods = comparison.WithinPeriods,
            ModelFits = comparison.ModelFits,
            SplitFits = options.PlannedShares is null
                ? null
                : PlannedSplit.Fits(arms, ForEach(arms, options.PlannedShares, "planned share"), notes),
            CommitLoss = commitment?.Loss,
            WorthTesting = commitment is null ? null : IsWorthTesting(commitment),
        };

        // One last pull can use almost nothing that the batch teaches.
        bool IsWorthTesting(Commitment committing) => options.Horizon - (options.Batch ?? 1) > 1
            && (comparison.ModelFits == false || committing.IsWorthTesting(
                policy.Guard == 0 ? shares : Allocate(maximized, policy.Unguarded, options, run).Shares,
                (run ?? RunControl.Default).Quiet));

        Belief Maximize(Belief arm) => options.Minimize ? arm.Family.Reflect(arm) : arm;
    }

    internal static Policy DefaultPolicy(int arms) => arms == 2 ? Policy.R2 : Policy.Ids;

    private static void Check(IReadOnlyList<ArmData> arms)
    {
        ArgumentNullException.ThrowIfNull(arms);
        if (arms.Count < 2)
        {
            string given = arms.Count == 1 ? $"only '{arms[0].Name}'" : "none";
            throw new BanditInputException($"A decision needs at least two arms, but was given {given}.");
        }

        HashSet<string> names = [];
        if (arms.FirstOrDefault(arm => !names.Add(arm.Name)) is { } repeated)
            throw new BanditInputException($"Two arms are named '{repeated.Name}'. Add their data up, or rename one.");
    }

    /// <summary>Each arm's own setting, or null where it has none.</summary>
    private static T?[] ForEach<T>(IReadOnlyList<ArmData> arms, IReadOnlyDictionary<string, T>? byName, string what)
        where T : struct
    {
        var settings = new T?[arms.Count];
        foreach (var (name, own) in byName ?? new Dictionary<string, T>())
            settings[IndexOf(arms, name, what)] = own;
        return settings;
    }

    private static int IndexOf(IReadOnlyList<ArmData> arms, string name, string what)
    {
        string[] names = [.. arms.Select(arm => arm.Name)];
        return Array.IndexOf(names, name) is var index and >= 0 ? index : throw new BanditInputException(
            $"The {what} names '{name}', but there is no such arm. The arms are {ArmNote.List(names)}.");
    }

    private static void CompareWithControl(
        ArmDecision[] arms, Belief[] wide, Belief[] maximized, int control, double tail, List<string> notes)
    {
        var lift = new Lift(wide[control]);
        if (!lift.IsDefined)
            notes.Add($"The mean of '{arms[control].Data.Name}' may be 0 or less, so no lift against it is given.");
        foreach (var (index, arm) in arms.Index().Where(arm => arm.Index != control))
        {
            arm.ProbabilityBeatsControl =
                Posterior.Summarize([maximized[index], maximized[control]]).ProbabilityBest[0];
            if (lift.IsDefined && lift.Quantiles(wide[index], tail, 0.5, 1 - tail) is [var low, var median, var high])
                (arm.Lift, arm.LiftInterval) = (median, (low, high));
        }
    }

    /// <summary>An option that changes nothing is most likely a mistake, so it gets a note.</summary>
    private static void NoteIdleOptions(
        IReadOnlyList<ArmData> arms, Policy policy, DecisionOptions options, List<string> notes)
    {
        if (options.Horizon is not null && !policy.Has(PolicyTraits.NeedsHorizon))
            notes.Add($"The horizon has no effect on the policy {policy.Name}. The policy near-optimal plans for it.");
        if (options.Prior is not null && options.ArmPriors?.Count == arms.Count)
            notes.Add("The prior for all arms has no effect, since each arm has its own.");
        var priors = options.ArmPriors?.Values.Cast<Belief?>().Append(options.Prior) ?? [options.Prior];
        if (priors.Any(prior => prior is { NoiseVariance: not (0 or 1) }))
            notes.Add("A prior's noise has no effect, since the noise is estimated from the data.");
        if (options.Floor > 0 && options.ArmFloors?.Count == arms.Count)
            notes.Add("The floor for all arms has no effect, since each arm has its own.");
    }

    private static (double[] Shares, string Method) Allocate(
        Belief[] arms, Policy policy, DecisionOptions options, RunControl? run)
    {
        var solving = new SolveOptions { Horizon = policy.Has(PolicyTraits.NeedsHorizon) ? options.Horizon : 1 };
        var plan = Solver.PrepareBatch(arms, policy, options.Batch ?? 1, solving, run);
        double[] shares = new double[arms.Length];
        plan.Allocate(arms, shares);
        return (shares, options.Batch > 1 ? plan.Method : Invariant($"for the next single pull ({plan.Method})"));
    }

    /// <summary>
    /// Rounds in the order of the names, by a draw that the counts fix: the order of rows is no matter.
    /// </summary>
    private static int[] WholePulls(IReadOnlyList<ArmData> arms, double[] allocation, int batch, double[] floors)
    {
        int[] byName = [.. Enumerable.Range(0, arms.Count).OrderBy(arm => arms[arm].Name, StringComparer.Ordinal)];
        long counted = arms.Aggregate((long)batch, (sum, arm) => sum + arm.Trials + arm.Successes.GetValueOrDefault());
        double uniform = new Random(counted.GetHashCode()).NextDouble();
        int[] pulls = new int[arms.Count];
        double[] Sorted(double[] values) => Array.ConvertAll(byName, arm => values[arm]);
        Allocations.Apportion(Sorted(allocation), batch, uniform, pulls, Sorted(floors));
        Array.Sort(byName, pulls);
        return pulls;
    }
}
