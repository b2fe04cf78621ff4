using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods;

/// <summary>How one value function of two arms chooses its allocation.</summary>
internal enum StageKind
{
    R2,
    Thompson,
    Ids,

    /// <summary>One improvement step on the stage just before it.</summary>
    Improvement,
}

/// <summary>The value functions that some policies need, in an order in which they can be computed.</summary>
internal sealed class Stages
{
    /// <summary>
    /// Tuned. Policy iteration is Newton's method here: later steps lie between this one and R2, which are closer
    /// than any ladder can tell apart.
    /// </summary>
    public const int MostSteps = 16;

    public Stages(IEnumerable<Policy> policies)
    {
        var kinds = new List<StageKind>();
        foreach (var lineage in policies.GroupBy(Origin))
        {
            kinds.Add(lineage.Key);
            kinds.AddRange(Enumerable.Repeat(StageKind.Improvement, lineage.Max(Steps)));
        }

        Kinds = [.. kinds];
    }

    private Stages(StageKind[] kinds) => Kinds = kinds;

    public StageKind[] Kinds { get; }

    public int Count => Kinds.Length;

    /// <summary>The policy that the improvements start from.</summary>
    public static StageKind Origin(Policy policy) => policy.Kind switch
    {
        PolicyKind.R2 => StageKind.R2,
        PolicyKind.Thompson => StageKind.Thompson,
        PolicyKind.Ids => StageKind.Ids,
        PolicyKind.Greedy or PolicyKind.Ucb1 or PolicyKind.Gittins or PolicyKind.Optimal or PolicyKind.Regularized
            or PolicyKind.Custom => throw new ArgumentException($"{policy} has no two-armed rule.", nameof(policy)),
    };

    /// <summary>The stage that holds the policy's value.</summary>
    public int Of(Policy policy) => Array.IndexOf(Kinds, Origin(policy)) + Steps(policy);

    /// <summary>The stage whose benefits the policy weighs against regret; −1 for plain TS and IDS.</summary>
    public int Guide(Policy policy) =>
        policy.Kind == PolicyKind.R2 ? Of(policy) : policy.Improvements > 0 ? Of(policy) - 1 : -1;

    /// <summary>The stages up to and with the given one.</summary>
    public Stages Through(int stage) => new(Kinds[..(stage + 1)]);

    /// <summary>
    /// Runs the body for each original policy with its improvements, in parallel since they do not depend on each
    /// other. It gets their stages, the index of the first, and a control; the first lineage's reports the progress.
    /// </summary>
    public void ForEachLineage(RunControl run, Action<Stages, int, RunControl> body)
    {
        int[] starts = [.. Enumerable.Range(0, Count).Where(stage => Kinds[stage] != StageKind.Improvement), Count];
        run.For(starts.Length - 1, index => body(
            new Stages(Kinds[starts[index]..starts[index + 1]]),
            starts[index],
            index == 0 ? run : run.Quiet));
    }

    /// <summary>One policy's answer at the prior, from the estimates of all stages.</summary>
    public PolicyValue Answer(Method method, Belief[] arms, Policy policy, StageEstimate[] estimates, double power)
    {
        var (own, allocation) = (estimates[Of(policy)], new double[2]);
        var answer = new PolicyValue(method.Name(), allocation, Math.Max(0, own.Found.Value), own.Error);
        return Guide(policy) < 0
            ? answer with { Allocation = policy.SharesAt(arms) }
            : answer with { Regularizer = Allocate(arms, estimates[Guide(policy)].Found, power, allocation) };
    }

    /// <summary>Writes the allocation that weighs the benefits against regret. Returns ν, or null at a tie.</summary>
    public static double? Allocate(Belief[] arms, ValueAndBenefits guide, double power, double[] allocation)
    {
        Span<double> regrets = stackalloc double[2];
        Posterior.Write(arms, allocation, regrets, []);
        guide = guide.EvenForTwins(arms[0], arms[1]);
        Minimizer.Penalized(regrets, [guide.Benefit1, guide.Benefit2], power, allocation);
        double gap = Ties.Tied(regrets[0], regrets[1]) ? 0 : ArmOrder.Gap(arms[0], arms[1]);
        return OnlineForm.Regularizer(guide.Benefit2 - guide.Benefit1, gap);
    }

    private static int Steps(Policy policy) => Math.Min(policy.Steps, MostSteps);
}
