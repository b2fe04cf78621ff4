using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Recursion;

/// <summary>
/// The belief at each depth of a recursion, so that none is allocated twice, and the recursion's budget.
/// </summary>
internal sealed class BeliefPath(JointBelief prior, string subject, string advice, RunControl run)
{
    // Tuned: a dictionary's entry with the room that doubling takes, the nanoseconds of a visit, and a safe stack.
    private const double BytesPerVisit = 100, WorkPerVisit = 800;
    private const int Deepest = 1000;

    private readonly List<Situation> path = [new(prior.Copy())];
    private readonly Budget budget = new(subject, Limits.RecursionWork, run) { Advice = advice };

    public void Start(JointBelief belief) => path[0].Belief.CopyFrom(belief);

    /// <summary>Pays for a visit of the belief at that depth.</summary>
    public Situation Enter(int depth)
    {
        budget.Spend(depth < Deepest ? WorkPerVisit + path[depth].Belief.Work : double.PositiveInfinity, BytesPerVisit);
        return path[depth];
    }

    /// <summary>Sets the next depth's belief to what an observation leads to, and returns that depth.</summary>
    public int Descend(int depth, int arm, double observed)
    {
        if (path.Count == depth + 1)
        {
            budget.Spend(0, prior.Bytes);
            path.Add(new Situation(prior.Copy()));
        }

        path[depth + 1].Belief.CopyFrom(path[depth].Belief);
        path[depth + 1].Belief.Observe(arm, 1, observed);
        return depth + 1;
    }
}
