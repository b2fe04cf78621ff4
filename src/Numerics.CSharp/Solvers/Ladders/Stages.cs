namespace R2Bandit.Ladders;

/// <summary>How one value function on a ladder chooses its mix.</summary>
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
    /// Policy iteration is Newton's method here. Later steps lie between this one and R2, which by then are closer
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
        _ => throw new ArgumentException($"{policy} has no untruncated solver.", nameof(policy)),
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
    public void ForEachLineage(RunControl control, Action<Stages, int, RunControl> body)
    {
        int[] starts = [.. Enumerable.Range(0, Count).Where(stage => Kinds[stage] != StageKind.Improvement), Count];
        control.For(starts.Length - 1, index => body(
            new Stages(Kinds[starts[index]..starts[index + 1]]),
            starts[index],
            index == 0 ? control : control with { Progress = null }));
    }

    private static int Steps(Policy policy) =>
        policy.Kind == PolicyKind.R2 ? 0 : Math.Min(policy.Improvements, MostSteps);
}
