using R2Bandit.Beliefs;
using R2Bandit.Decisions;
using static System.FormattableString;

namespace R2Bandit;

/// <summary>How to split the next traffic, given an experiment's data so far.</summary>
public sealed class Decision
{
    // What the 95% interval leaves out on each side.
    private const double Tail = 0.025;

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
    /// For <see cref="Policy.NearOptimal"/>: what sending all the remaining pulls to the leader is expected to lose
    /// against the best arm, in total. Null for other policies.
    /// </summary>
    public double? CommitLoss { get; private init; }

    /// <summary>
    /// For <see cref="Policy.NearOptimal"/>: whether deciding again later is expected to save a real part of
    /// <see cref="CommitLoss"/>. It is approximate, and takes no account of floors or guards. Null for other policies.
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
        List<string> notes = [];
        var periods = PeriodsToCompare(arms, options.WithinPeriods, notes);
        var posteriors = ArmSet.Checked(ArmBeliefs.From(arms, priors, periods, notes, run?.Cancellation ?? default));
        var maximized = options.Minimize ? Array.ConvertAll(posteriors, arm => arm.Family.Reflect(arm)) : posteriors;
        var policy = options.Policy ?? DefaultPolicy(arms.Count);

        var (shares, method) = Allocate(maximized, policy, options, run);
        double[] allocation = floors.Apply(shares);
        int[]? next = options.Batch is { } batch ? WholePulls(arms, allocation, batch, floors.OfArms) : null;
        var summary = Posterior.Summarize(maximized);
        ArmDecision[] results =
        [
            .. posteriors.Select((posterior, arm) => new ArmDecision(arms[arm], posterior)
            {
                Interval = (Posterior.Quantile(posterior, Tail), Posterior.Quantile(posterior, 1 - Tail)),
                ProbabilityBest = summary.ProbabilityBest[arm],
                ExpectedLoss = summary.Regret[arm],
                Allocation = allocation[arm],
                Next = next?[arm],
            }),
        ];
        var commitment = policy.IsFrom(Policy.NearOptimal)
            ? new Commitment(maximized, summary.Regret, options.Horizon!.Value)
            : null;
        return new Decision(policy, method, results, notes)
        {
            WithinPeriods = periods is not null,
            CommitLoss = commitment?.Loss,
            WorthTesting = commitment?.IsWorthTesting(
                policy.Guard == 0 ? shares : Allocate(maximized, policy.Unguarded, options, run).Shares,
                options.Batch ?? 1,
                (run ?? RunControl.Default).Quiet),
        };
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
        string[] names = [.. arms.Select(arm => arm.Name)];
        if (byName?.Keys.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new BanditInputException(
                $"A {what} is given for '{unknown}', but there is no such arm. The arms are {ArmNote.List(names)}.");
        }

        return Array.ConvertAll(names, name => byName?.TryGetValue(name, out var own) == true ? own : (T?)null);
    }

    /// <summary>Null if the arms' totals are to be compared.</summary>
    private static PeriodTable? PeriodsToCompare(IReadOnlyList<ArmData> arms, bool? isAskedFor, List<string> notes)
    {
        if (isAskedFor == false || arms.All(arm => arm.Periods is null) || arms.Count(arm => arm.Trials > 0) < 2)
            return null;
        var check = PeriodCheck.Of(arms);
        bool compares = isAskedFor ?? check.IsConfounded;
        if (check.UnlinkedArms.Count > 0)
        {
            string fault = $"No period links {ArmNote.List(check.UnlinkedArms)} to the other arms";
            if (compares)
                throw new BanditInputException($"{fault}, so they cannot be compared within periods.");
            notes.Add($"{fault}, so any change over time is taken for a difference between arms.");
        }
        else if (compares && isAskedFor is null)
        {
            notes.Add("The base rate and the split both move, so the arms are compared within periods.");
        }

        return compares ? check.Table : null;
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
