using R2Bandit.Beliefs;

namespace R2Bandit.Methods.LogOdds;

/// <summary>
/// R2 or an improved policy at any later belief, by multilinear interpolation of the grids' benefits.
/// </summary>
internal sealed class GridPolicy(Faces faces, Policy policy, double power) : GuidedPolicy(policy, power)
{
    /// <summary>
    /// Tuned: this near the edge of the reach, in log-odds, benefits are bent by what lies beyond it.
    /// </summary>
    private const double Margin = 2;

    protected override PolicyRule?[] NewGuides(int arms) =>
    [
        .. faces[^1]!.Guides.Select((guide, stage) =>
            guide is null ? null : (PolicyRule)((now, benefits) => Write(stage, (ScenarioBelief)now.Belief, benefits))),
    ];

    private void Write(int stage, ScenarioBelief belief, Span<double> benefits)
    {
        var shape = faces.Shape;
        Span<double> logs = stackalloc double[shape.Origin.Length], fractions = stackalloc double[logs.Length - 1];
        int bits = 0;
        for (int member = 0; member < logs.Length; member++)
        {
            if (belief.Possible.IndexOf(shape.Scenarios[member]) is >= 0 and var at)
                (logs[member], bits) = (belief.LogWeights[at], bits | 1 << member);
        }

        benefits.Clear();
        if (Within(bits, logs) is not { IsSettled: false, Face: var face } solved)
            return;
        int nearest = face.Nearest(logs, fractions);
        for (int corner = 0; corner < 1 << face.Axes; corner++)
        {
            var (cell, weight) = (nearest, 1.0);
            for (int axis = 0; axis < face.Axes; axis++)
            {
                bool isFar = (corner >> axis & 1) != 0;
                cell += isFar ? Math.Sign(fractions[axis]) * face.Strides[axis] : 0;
                weight *= isFar ? Math.Abs(fractions[axis]) : 1 - Math.Abs(fractions[axis]);
            }

            for (int arm = 0; arm < benefits.Length; arm++)
                benefits[arm] += weight * solved.Guides[stage]![face.NodeOf[cell] * benefits.Length + arm];
        }
    }

    /// <summary>
    /// The face that serves a belief. An unlikely scenario is dropped, unless it is all that is left to learn about:
    /// then it is raised to the edge, where the benefits point the same way.
    /// </summary>
    private SolvedFace? Within(int bits, Span<double> logs)
    {
        double margin = Math.Max(Margin, 3 * faces.Shape.Spacing);
        while (faces.Shape.Furthest(bits, logs, margin) is ( >= 0 and var lighter, > 1e-6 and var excess))
        {
            if (faces[bits & ~(1 << lighter)] is { IsSettled: false })
                bits &= ~(1 << lighter);
            else
                logs[lighter] += excess;
        }

        return faces[bits];
    }
}
