using System.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// A posterior summary that follows a run of rewards. It keeps its grid, and a reward rewrites one row. The grid is
/// laid anew once P(best) no longer sums to 1, which is how a belief shows that it has moved off it or grown too
/// narrow for it. Errors are absolute, and about the size of that tolerance.
/// </summary>
internal sealed class RunningPosterior(int armCount)
{
    private const double Tolerance = 1e-9;

    // Keeps products clear of subnormal numbers, which are slow.
    private const double Tiny = 1e-100;

    private readonly PosteriorSummary summary = new(armCount);
    private readonly int[] rowOfArm = new int[armCount];
    private BestArmIntegrals? integrals;

    // For Beta arms, x and 1 − x at each node.
    private double[] rates = [];
    private double[] complements = [];

    public void Forget() => integrals = null;

    /// <summary>The summary at the current beliefs. The next call overwrites it.</summary>
    public PosteriorSummary Summarize(ReadOnlySpan<Belief> arms)
    {
        if (integrals is null || !(Math.Abs(integrals.WriteChances(arms, summary.Chances) - 1) <= Tolerance))
        {
            integrals = Lay(arms);
            integrals.WriteChances(arms, summary.Chances);
        }

        integrals.WriteCovariances(arms, summary.Covariances);
        Posterior.WriteInformation(arms, summary.Chances, summary.Covariances, summary.InformationValues);

        // E max θ = Σ E[θₖ; k is best]. This needs no integral of its own, and absolute accuracy is enough here.
        int leader = ArmOrder.Leader(arms);
        ArmOrder.WriteRegrets(arms, leader, 0, summary.Regrets);
        double regret = 0;
        for (int arm = 0; arm < arms.Length; arm++)
            regret += summary.Covariance(arm, arm) - summary.Chances[arm] * summary.Regrets[arm];
        ArmOrder.WriteRegrets(arms, leader, Math.Max(0, regret), summary.Regrets);
        summary.ExpectedMax = arms[leader].Mean + summary.Regrets[leader];
        return summary;
    }

    /// <summary>Takes in a reward, given the arm's belief before it. A Beta arm's reward is 0 or 1.</summary>
    public void Observe(int arm, in Belief before, double reward)
    {
        if (integrals is null || before.IsKnown)
            return;
        int row = rowOfArm[arm];
        if (row < 0)
        {
            Forget();
            return;
        }

        if (before.Kind.UsesLogOdds())
            StepBeta(integrals.Grid, row, before, reward > 0);
        else
            RewriteGaussian(integrals.Grid, row, before.Observe(reward));
        integrals.Refresh(row);
    }

    private static void RewriteGaussian(PosteriorGrid grid, int row, in Belief arm)
    {
        var (mode, deviation) = (arm.Mean - grid.Range.Origin, Math.Sqrt(arm.Variance));
        new ArmDensity(arm).Densities(-mode, grid.Positions, grid.Density(row));
        var below = grid.Below(row);
        var density = grid.Density(row);
        for (int node = 0; node < below.Length; node++)
        {
            double z = (grid.Positions[node] - mode) / deviation;
            (below[node], density[node]) = z > 9 ? (1, 0) : z < -12 ? (Tiny, 0) : (Normal.Cdf(z), density[node]);
        }
    }

    /// <summary>
    /// With D the log-odds density, a win takes D / α from the distribution function and multiplies D by x n / α;
    /// a loss adds D / β and multiplies D by (1 − x) n / β.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void StepBeta(PosteriorGrid grid, int row, in Belief before, bool won)
    {
        var (shift, growth, factors) = won
            ? (-1 / before.Alpha, before.Count / before.Alpha, rates)
            : (1 / before.Beta, before.Count / before.Beta, complements);
        double floorPerDensity = 1 / (before.Alpha + (won ? 1 : 0));
        var tiny = new Vector<double>(Tiny);
        var density = grid.Density(row);
        var below = grid.Below(row);
        for (int node = 0; node < density.Length; node += Vector<double>.Count)
        {
            var old = new Vector<double>(density[node..]);
            var next = old * new Vector<double>(factors, node) * growth;
            next &= Vector.AsVectorDouble(Vector.GreaterThan(next, tiny));
            next.CopyTo(density[node..]);
            // The subtraction cancels in the left tail, where the true value is never below D / α.
            var floor = next * floorPerDensity + tiny;
            Vector.MaxNative(new Vector<double>(below[node..]) + shift * old, floor).CopyTo(below[node..]);
        }
    }

    private BestArmIntegrals Lay(ReadOnlySpan<Belief> arms)
    {
        var range = new IntegrationRange(arms, Posterior.UsualDepth);
        var grid = new PosteriorGrid(range);
        Array.Fill(rowOfArm, -1);
        for (int row = 0; row < range.Arms.Count; row++)
            rowOfArm[range.Arms[row].Arm] = row;
        if (range.IsLogOdds)
        {
            rates = Array.ConvertAll(grid.Positions, position => Elementary.Logistic(range.Origin + position));
            complements = Array.ConvertAll(grid.Positions, position => Elementary.Logistic(-range.Origin - position));
        }

        return new BestArmIntegrals(grid);
    }
}
