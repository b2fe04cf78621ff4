using R2Bandit.Beliefs;
using R2Bandit.Decisions;
using R2Bandit.Policies;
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

    /// <summary>Assumptions and cautions that a user should see, as sentences.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Decides. The same data and options always give the same decision.</summary>
    /// <exception cref="BanditInputException">The arms, floor, prior and policy do not go together.</exception>
    public static Decision Make(IReadOnlyList<ArmData> arms, DecisionOptions? options = null, RunControl? run = null)
    {
        options ??= new DecisionOptions();
        Check(arms, options.Floor);
        List<string> notes = [];
        var posteriors = ArmSet.Checked(ArmBeliefs.From(arms, options.Prior, notes));
        var maximized = options.Minimize ? Array.ConvertAll(posteriors, Family.Reflect) : posteriors;
        var policy = options.Policy ?? DefaultPolicy(arms.Count);

        var (allocation, method) = Allocate(maximized, policy, options, run);
        int[]? next = options.Batch is { } batch ? WholePulls(arms, allocation, batch, options.Floor) : null;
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
        return new Decision(policy, method, results, notes);
    }

    internal static Policy DefaultPolicy(int arms) => arms == 2 ? Policy.R2 : Policy.Ids;

    private static void Check(IReadOnlyList<ArmData> arms, double floor)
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
        if (arms.Count * floor > 1 + Ties.Tolerance)
        {
            throw BanditInputException.Because(
                $"A floor of {floor} for each of {arms.Count} arms is over 100%. The most is 1/{arms.Count}.");
        }
    }

    private static (double[] Allocation, string Method) Allocate(
        Belief[] arms, Policy policy, DecisionOptions options, RunControl? run)
    {
        var solving = new SolveOptions { Horizon = policy.Kind == PolicyKind.Optimal ? options.Horizon : 1 };
        var plan = Solver.PrepareBatch(arms, policy, options.Batch ?? 1, solving, run);
        double[] shares = new double[arms.Length];
        plan.Allocate(arms, shares);
        double free = Math.Max(0, 1 - arms.Length * options.Floor);
        return (
            Array.ConvertAll(shares, share => options.Floor + free * share),
            options.Batch > 1 ? plan.Method : Invariant($"for the next single pull ({plan.Method})"));
    }

    /// <summary>
    /// Rounds in the order of the names, by a draw that the counts fix: the order of rows is no matter.
    /// </summary>
    private static int[] WholePulls(IReadOnlyList<ArmData> arms, double[] allocation, int batch, double floor)
    {
        int[] byName = [.. Enumerable.Range(0, arms.Count).OrderBy(arm => arms[arm].Name, StringComparer.Ordinal)];
        long counted = arms.Aggregate((long)batch, (sum, arm) => sum + arm.Trials + arm.Successes.GetValueOrDefault());
        double uniform = new Random(counted.GetHashCode()).NextDouble();
        int[] pulls = new int[arms.Count];
        Allocations.Apportion(Array.ConvertAll(byName, arm => allocation[arm]), batch, uniform, pulls, floor);
        Array.Sort(byName, pulls);
        return pulls;
    }
}
