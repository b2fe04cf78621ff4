using R2Bandit.Beliefs;
using R2Bandit.Lattice;

namespace R2Bandit.Methods.General;

/// <summary>A truncated lattice of any number of arms, and what a sweep of it keeps at each belief.</summary>
internal sealed class GeneralProblem
{
    /// <summary>Tuned: integrating the posterior at one belief takes about as long as this many updates.</summary>
    private const double UpdatesPerIntegral = 500;

    private readonly Belief[] arms;

    /// <summary>The allocations of the given number of rounds are kept.</summary>
    public GeneralProblem(Belief[] arms, Policy policy, double power, int keptRounds)
    {
        (this.arms, Power, KeptRounds) = (arms, power, keptRounds);
        Base = policy.IsFrom(Policy.R2) ? null : LatticePolicy.Of(policy.Definition, arms.Length);
        Guards = policy.Guards;
        var least = policy.HasGuards ? PosteriorDetail.Chances : PosteriorDetail.Regrets;
        Detail = Base?.Needs > least ? Base.Needs : least;
        PosteriorQuantities = BlockPosterior.Quantities(Detail, arms.Length);
    }

    /// <summary>The policy that the first stage evaluates, or null if it optimises.</summary>
    public LatticePolicy? Base { get; }

    /// <summary>The weight of Thompson Sampling in each stage.</summary>
    public double[] Guards { get; }

    /// <summary>The values at each belief: the first policy's, and one for each later stage.</summary>
    public int Stages => Guards.Length;

    /// <summary>Whether the one stage minimises squared regret, with no guard.</summary>
    public bool IsPlainR2 => Base is null && Guards is [0] && Power == 2;

    public int Arms => arms.Length;

    public double Power { get; }

    public int KeptRounds { get; }

    public PosteriorDetail Detail { get; }

    public int PosteriorQuantities { get; }

    /// <summary>The posterior, the values, and where the last stage gets stuck.</summary>
    public int Quantities => PosteriorQuantities + Stages + 1;

    public ArmAxis[] Axes(int truncation) => [.. arms.Select(arm => ArmAxis.Truncated(arm, truncation))];

    /// <summary>The number of beliefs with each total of pulls.</summary>
    public double[] LayerSizes(int truncation)
    {
        double[] sizes = [1];
        foreach (int depth in Depths(truncation))
        {
            double[] wider = new double[sizes.Length + depth];
            for (int total = 0; total < sizes.Length; total++)
            {
                for (int pulls = 0; pulls <= depth; pulls++)
                    wider[total + pulls] += sizes[total] * (pulls + 1);
            }

            sizes = wider;
        }

        return sizes;
    }

    /// <summary>The work of a sweep, in updates of one value of two arms at one belief.</summary>
    public double Updates(int truncation)
    {
        double integrals = Depths(truncation).Aggregate(1.0, (count, depth) => count * (2.0 * depth + 1));
        return (Beliefs(truncation) * Stages + integrals * UpdatesPerIntegral) * arms.Length / 2;
    }

    public Cost CostOf(int truncation)
    {
        // Past the limit it would take long just to count the layers.
        double load = Updates(truncation) / Limits.LatticeUpdates;
        if (!(load <= 1))
            return Cost.OverLimit;
        double[] sizes = LayerSizes(truncation);
        double kept = sizes.Take(KeptRounds).Sum() * arms.Length * sizeof(double);
        return new(BlockLayer.StorageBytes(sizes.Max() * Quantities) + kept, load, kept);
    }

    public double Beliefs(int truncation) =>
        Depths(truncation).Aggregate(1.0, (count, depth) => count * (depth + 1.0) * (depth + 2.0) / 2);

    private IEnumerable<int> Depths(int truncation) => arms.Select(arm => ArmAxis.DepthOf(arm, truncation));
}
