using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Methods.LogOdds;

/// <summary>Solves each stage of a policy on one face, given the faces that bound it.</summary>
internal sealed class FaceSolver
{
    // Tuned: policy iteration is Newton's method, and ends when the values move by this part.
    private const int MostIterations = 12;
    private const double Settled = 2e-5;

    private readonly Faces bounds;
    private readonly Face face;
    private readonly ScenarioBelief belief;
    private readonly Policy policy;
    private readonly RunControl run;
    private readonly int arms, nodes;

    // For each arm, its moves; none if it teaches nothing here.
    private readonly Move[][] moves;

    // Node after node: the scenarios' probabilities; and each arm's regret, chance of being the best, share and
    // benefit.
    private readonly double[] weights, regrets, chances, shares, benefits;

    // The regret of Thompson Sampling, which falls towards a settled belief as values do.
    private readonly double[] scales;

    public FaceSolver(Faces bounds, Face face, ScenarioBelief belief, Policy policy, RunControl run)
    {
        (this.bounds, this.face, this.belief, this.policy, this.run) = (bounds, face, belief, policy, run);
        (arms, nodes) = (belief.ArmCount, face.CellOf.Length);
        (weights, scales) = (new double[nodes * face.Members.Length], new double[nodes]);
        (regrets, chances) = (new double[nodes * arms], new double[nodes * arms]);
        (shares, benefits) = (new double[nodes * arms], new double[nodes * arms]);
        Start();
        moves = [.. Enumerable.Range(0, arms).Select(
            arm => belief.IsKnown(arm) ? [] : Move.Of(belief.Table, arm, Shape, face))];
    }

    private GridShape Shape => bounds.Shape;

    public SolvedFace? Solve()
    {
        double[][] values = [.. policy.Guards.Select(_ => new double[face.NodeOf.Length])];
        var guides = new float[]?[values.Length];
        double[] answered = [];
        bool isSettled = scales.Max() == 0;
        for (int stage = 0; stage < values.Length; stage++)
        {
            run.Checkpoint((double)stage / values.Length);
            if (stage > 0)
            {
                FindBenefits(stage - 1, values[stage - 1]);
                Choose(Minimizer.Penalized);
                (guides[stage], values[stage]) = (Scaled(benefits), [.. values[stage - 1]]);
            }

            if (policy.Guards[stage] > 0)
                GuardedAllocator.Mix(policy.Guards[stage], chances, shares);
            FillRim(stage, values[stage]);
            bool optimizes = stage == 0 && policy.Definition.NeedsSolving;
            if (!Evaluate(stage, values[stage]) || (optimizes && !Optimize(values[0])))
                return null;
            guides[stage] = optimizes ? Scaled(benefits) : guides[stage];
            answered = At(benefits, face.Origin).ToArray();
        }

        var atOrigin = (values[^1][face.CellOf[face.Origin]], At(shares, face.Origin).ToArray(), answered);
        return new(face, values, guides, atOrigin) { IsSettled = isSettled };
    }

    private Span<double> At(double[] byArm, int node) => byArm.AsSpan(node * arms, arms);

    private float[] Scaled(double[] byArm) =>
        [.. byArm.Select((value, at) => scales[at / arms] > 0 ? (float)(value / scales[at / arms]) : 0)];

    /// <summary>Asks the first policy at every node. R2's iteration starts from IDS.</summary>
    private void Start()
    {
        var rule = (policy.Definition.NeedsSolving ? Policy.Ids : policy).Definition.NewRule(arms);
        var (now, logs) = (new Situation(belief), new double[Shape.Origin.Length]);
        int[] scenarios = Array.ConvertAll(face.Members, member => Shape.Scenarios[member]);
        for (int node = 0; node < nodes; node++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            face.WriteLogs(face.CellOf[node], logs);
            belief.Become(scenarios, Array.ConvertAll(face.Members, member => logs[member]));
            rule(now, At(shares, node));
            var summary = belief.Summarize(PosteriorDetail.Chances);
            belief.Weights.CopyTo(weights.AsSpan(node * scenarios.Length));
            summary.Regrets.CopyTo(At(regrets, node));
            summary.Chances.CopyTo(At(chances, node));
            scales[node] = Series.Dot(summary.Chances, summary.Regrets);
        }
    }

    private void FillRim(int stage, double[] values)
    {
        double[] logs = new double[Shape.Origin.Length];
        for (int cell = 0; cell < values.Length; cell++)
        {
            if (face.NodeOf[cell] >= 0)
                continue;
            face.WriteLogs(cell, logs);

            // Only the cells near the reach are read.
            bool isNear = Shape.Furthest(face.Bits, logs).Excess <= (2 * Stencil.Half + 2) * Shape.Spacing;
            values[cell] = isNear ? bounds.ValueAt(stage, face.Bits, logs) : 0;
        }
    }

    private bool Optimize(double[] values)
    {
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double before = face.CellOf.Sum(cell => values[cell]);
            FindBenefits(0, values);
            Choose(Minimizer.Ratio);
            if (!Evaluate(0, values))
                return false;
            if (before - face.CellOf.Sum(cell => values[cell]) <= Settled * before)
                break;
        }

        FindBenefits(0, values);
        Choose(Minimizer.Ratio);
        return true;
    }

    /// <summary>A node keeps its shares where rounding has left no pull that teaches anything.</summary>
    private void Choose(Func<ReadOnlySpan<double>, ReadOnlySpan<double>, double, Span<double>, double> minimize)
    {
        Span<double> better = stackalloc double[arms];
        for (int node = 0; node < nodes; node++)
        {
            minimize(At(regrets, node), At(benefits, node), Shape.Power, better);
            if (Series.Dot(better, At(benefits, node)) > 0 || Series.Dot(better, At(regrets, node)) == 0)
                better.CopyTo(At(shares, node));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void FindBenefits(int stage, double[] values)
    {
        int[] offsets = face.Offsets;
        for (int node = 0; node < nodes; node++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            double here = values[face.CellOf[node]];
            for (int arm = 0; arm < arms; arm++)
            {
                double benefit = 0;
                foreach (var move in moves[arm])
                {
                    int target = Target(node, move);
                    double fall = target < 0 ? here - Beyond(stage, node, move) : 0;
                    for (int at = 0; target >= 0 && at < offsets.Length; at++)
                        fall += move.Weights[at] * (here - values[target + offsets[at]]);
                    benefit += Chance(node, move) * fall;
                }

                benefits[node * arms + arm] = benefit;
            }
        }
    }

    /// <summary>Solves rᵖ(q) = q·B for the present shares, starting from the given values.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Evaluate(int stage, double[] values)
    {
        var (system, offsets, nodeOf) = (new SparseSystem(nodes), face.Offsets, face.NodeOf);
        for (int node = 0; node < nodes; node++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            system.AddConstant(Minimizer.Raise(Series.Dot(At(shares, node), At(regrets, node)), Shape.Power));
            for (int arm = 0; arm < arms; arm++)
            {
                double share = shares[node * arms + arm];
                foreach (var move in share > 0 ? moves[arm] : [])
                {
                    double flow = share * Chance(node, move);
                    int target = Target(node, move);
                    if (target < 0)
                        system.AddExit(flow, Beyond(stage, node, move));
                    for (int at = 0; target >= 0 && at < offsets.Length; at++)
                    {
                        if (nodeOf[target + offsets[at]] is >= 0 and var other)
                            system.AddFlow(other, flow * move.Weights[at]);
                        else
                            system.AddExit(flow * move.Weights[at], values[target + offsets[at]]);
                    }
                }
            }

            if (!system.EndRow())
                return false;
        }

        double[] solution = Array.ConvertAll(face.CellOf, cell => values[cell]);
        bool converged = system.Solve(solution, scales, run.Cancellation);
        for (int node = 0; node < nodes; node++)
            values[face.CellOf[node]] = solution[node];
        return converged;
    }

    [MethodImpl(Lanes.Inline)]
    private int Target(int node, Move move) => move.Steps is null ? -1 : face.Moved(face.CellOf[node], move.Steps);

    [MethodImpl(Lanes.Inline)]
    private double Chance(int node, Move move) =>
        Series.Dot(move.Chances, weights.AsSpan(node * move.Chances.Length));

    /// <summary>
    /// The value after a move that ends nearest to no node, on the face without its least likely scenario.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private double Beyond(int stage, int node, Move move)
    {
        Span<double> logs = stackalloc double[Shape.Origin.Length];
        face.WriteLogs(face.CellOf[node], logs);
        for (int at = 0; at < face.Members.Length; at++)
            logs[face.Members[at]] += move.LogChances[at];

        // The move may end just inside the reach.
        int lighter = Shape.Furthest(face.Bits, logs, margin: 2 * Shape.Spacing).Lighter;
        return bounds.ValueAt(stage, face.Bits & ~(1 << lighter), logs);
    }
}
