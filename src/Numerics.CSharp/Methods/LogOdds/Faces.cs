using System.Numerics;
using R2Bandit.Beliefs;

namespace R2Bandit.Methods.LogOdds;

/// <summary>One policy's values on every face of the simplex. Each face is solved after those that bound it.</summary>
internal sealed class Faces
{
    private readonly SolvedFace?[] solved;

    private Faces(GridShape shape) => (Shape, solved) = (shape, new SolvedFace?[1 << shape.Origin.Length]);

    public GridShape Shape { get; }

    /// <summary>The last stage at the prior, and the benefits that its shares answer.</summary>
    public (double Value, double[] Shares, double[] Benefits) AtPrior => solved[^1]!.AtOrigin;

    /// <summary>The face of some scenarios, given as bits; null for a single one.</summary>
    public SolvedFace? this[Index bits] => solved[bits];

    /// <summary>Null if the policy can stop learning while regret remains, or its values do not converge.</summary>
    public static Faces? Solve(ScenarioBelief prior, Policy policy, GridShape shape, RunControl run)
    {
        var faces = new Faces(shape = shape.Aligned(prior.Table));
        var belief = (ScenarioBelief)prior.Copy();
        for (int bits = 1; bits < faces.solved.Length; bits++)
        {
            if (BitOperations.PopCount((uint)bits) > 1)
            {
                var control = bits == faces.solved.Length - 1 ? run : run.Quiet;
                faces.solved[bits] = new FaceSolver(faces, new Face(shape, bits), belief, policy, control).Solve();
                if (faces.solved[bits] is null)
                {
                    return null;
                }
            }
            else if (!policy.HasFiniteValue
                && HasRegretWhenSure(belief, shape.Scenarios[BitOperations.Log2((uint)bits)], policy))
            {
                return null;
            }
        }

        return faces;
    }

    /// <summary>
    /// A stage's value at any belief about some scenarios. Those beyond the reach count as ruled out.
    /// </summary>
    public double ValueAt(int stage, int bits, ReadOnlySpan<double> logs)
    {
        for (int lighter; (lighter = Shape.Furthest(bits, logs).Lighter) >= 0;)
            bits &= ~(1 << lighter);
        return solved[bits] is { } face ? face.Face.Interpolate(face.Values[stage], logs) : 0;
    }

    private static bool HasRegretWhenSure(ScenarioBelief belief, int scenario, Policy policy)
    {
        belief.Become([scenario], [0]);
        double[] shares = new double[belief.ArmCount];
        policy.Definition.NewRule(shares.Length)(new Situation(belief), shares);
        return shares.Zip(belief.Summarize().Regrets).Any(arm => arm.First * arm.Second > 0);
    }
}

/// <summary>What is kept of one face.</summary>
/// <param name="Face">Its grid.</param>
/// <param name="Values">For each stage, the value at each cell.</param>
/// <param name="Guides">
/// For each stage, the benefits that it weighs at each node, arm after arm and over that node's scale; or null.
/// </param>
/// <param name="AtOrigin">The last stage at the prior's log-odds, and the benefits that its shares answer.</param>
internal sealed record SolvedFace(
    Face Face, double[][] Values, float[]?[] Guides, (double Value, double[] Shares, double[] Benefits) AtOrigin)
{
    /// <summary>Whether its scenarios agree on the best arm, so that there is nothing worth learning.</summary>
    public bool IsSettled { get; init; }
}
