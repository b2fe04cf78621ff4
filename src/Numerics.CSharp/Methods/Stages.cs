using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods;

/// <summary>One value function: its allocation, Thompson Sampling's weight in that, and the power.</summary>
internal readonly record struct StageRule(StageKind Kind, double Guard, double Power)
{
    /// <summary>How many times as far as for squares the value reaches, in log chance and in log count.</summary>
    public double Reach => Math.Max(1, 1 / (Power - 1));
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
        : this(policies, 2)
    {
    }

    /// <summary>A policy that another improves on shares that one's lineage.</summary>
    public Stages(IEnumerable<Policy> policies, double power)
    {
        List<StageRule[]> lineages = [];
        foreach (var policy in policies)
        {
            var own = Lineage(policy, power);
            int kin = lineages.FindIndex(other => other.StartsWith(own) || own.StartsWith(other));
            if (kin < 0)
                lineages.Add(own);
            else if (own.Length > lineages[kin].Length)
                lineages[kin] = own;
        }

        Rules = [.. lineages.SelectMany(lineage => lineage)];
    }

    private Stages(StageRule[] rules) => Rules = rules;

    public StageRule[] Rules { get; }

    public int Count => Rules.Length;

    public double Power => Rules[0].Power;

    public double Reach => Rules[0].Reach;

    /// <summary>The policy that the improvements start from.</summary>
    public static StageKind Origin(Policy policy) =>
        policy.Definition.Stage ?? throw new ArgumentException($"{policy} has no two-armed rule.", nameof(policy));

    /// <summary>The stage that holds the policy's value.</summary>
    public int Of(Policy policy) =>
        Lineage(policy, Power) is var own && Rules.AsSpan().IndexOf(own) is >= 0 and var start
            ? start + own.Length - 1
            : throw new ArgumentException($"{policy} has no stage here.", nameof(policy));

    /// <summary>The stage whose benefits the policy weighs against regret; −1 for plain TS and IDS.</summary>
    public int Guide(Policy policy) =>
        policy == Policy.R2 ? Of(policy) : policy.IsGuided ? Of(policy) - 1 : -1;

    /// <summary>The stages up to and with the given one.</summary>
    public Stages Through(int stage) => new(Rules[..(stage + 1)]);

    /// <summary>
    /// Runs the body for each original policy with its improvements, in parallel since they do not depend on each
    /// other. It gets their stages, the index of the first, and a control; the first lineage's reports the progress.
    /// </summary>
    public void ForEachLineage(RunControl run, Action<Stages, int, RunControl> body)
    {
        int[] starts =
            [.. Enumerable.Range(0, Count).Where(stage => Rules[stage].Kind != StageKind.Improvement), Count];
        run.For(starts.Length - 1, index => body(
            new Stages(Rules[starts[index]..starts[index + 1]]),
            starts[index],
            index == 0 ? run : run.Quiet));
    }

    /// <summary>One policy's answer at the prior. A solved allocation is without the policy's own guard.</summary>
    public PolicyValue Answer(ValueMethod method, JointBelief pair, Policy policy, StageEstimate[] estimates)
    {
        var (own, allocation) = (estimates[Of(policy)], new double[2]);
        var answer = new PolicyValue(
            method.Name(), allocation, Outcome.Estimate(own.Found.Value, own.Error, isKnownFinite: true));
        if (Guide(policy) < 0)
            return answer with { Allocation = policy.SharesAt(pair) };
        return answer with { Regularizer = Allocate(pair, estimates[Guide(policy)].Found, Power, allocation) };
    }

    /// <summary>Writes the allocation that weighs the benefits against regret. Returns ν, or null at a tie.</summary>
    public static double? Allocate(JointBelief pair, ValueAndBenefits guide, double power, double[] allocation)
    {
        var arms = pair.Arms;
        double[] regrets = pair.Summarize(PosteriorDetail.Regrets).Regrets;
        guide = guide.EvenForTwins(arms[0], arms[1]);
        Minimizer.Penalized(regrets, [guide.Benefit1, guide.Benefit2], power, allocation);
        double gap = Ties.Tied(regrets[0], regrets[1]) ? 0 : ArmOrder.Gap(arms[0], arms[1]);
        return OnlineForm.Regularizer(guide.Benefit2 - guide.Benefit1, gap);
    }

    private static StageRule[] Lineage(Policy policy, double power)
    {
        List<StageRule> rules = [new(Origin(policy), policy.Guards[0], power)];
        int plainSteps = 0;
        foreach (double guard in policy.Guards.AsSpan(1))
        {
            plainSteps = guard > 0 ? 0 : plainSteps + 1;
            if (plainSteps <= MostSteps)
                rules.Add(new(StageKind.Improvement, guard, power));
        }

        return [.. rules];
    }
}
