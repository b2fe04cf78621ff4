using static System.FormattableString;

namespace R2Bandit;

/// <summary>A truncated lattice of any number of arms, and what a sweep of it keeps at each belief.</summary>
internal sealed class GeneralProblem
{
    /// <summary>The most updates that a sweep may take: some minutes on two cores.</summary>
    public const double MostUpdates = 1e10;

    /// <summary>Integrating the posterior at one belief takes about as long as this many updates.</summary>
    private const double UpdatesPerIntegral = 500;

    private readonly Belief[] arms;
    private readonly Policy policy;

    /// <summary>The allocations of the given number of rounds are kept.</summary>
    public GeneralProblem(Belief[] arms, Policy policy, double power, int keptRounds)
    {
        (this.arms, this.policy, Power, KeptRounds) = (arms, policy, power, keptRounds);
        Base = policy.Kind == PolicyKind.R2 ? null : LatticePolicy.Of(policy, arms.Length);
        Stages = Base is null ? 1 : 1 + policy.Improvements;
        Detail = Base?.Needs > PosteriorDetail.Regrets ? Base.Needs : PosteriorDetail.Regrets;
        PosteriorQuantities = BlockPosterior.Quantities(Detail, arms.Length);
    }

    /// <summary>The policy that the first stage evaluates, or null if it optimises.</summary>
    public LatticePolicy? Base { get; }

    /// <summary>The values at each belief: the policy's own, and one for each improvement. R2 has none.</summary>
    public int Stages { get; }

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

    /// <summary>Refuses a truncation that is out of reach, before anything is allocated.</summary>
    public void RequireRoom(int truncation)
    {
        if (Bytes(truncation) <= MemoryBudget.Bytes)
            return;
        int fits = MemoryBudget.LargestThatFits(truncation, Bytes);
        string size = Updates(truncation) > MostUpdates || double.IsInfinity(Bytes(truncation))
            ? "is too large to sweep"
            : Invariant($"needs {Bytes(truncation) / (1 << 30):0.0} GiB of memory, more than this machine can spare");
        string beliefs = Beliefs(truncation) is < 1e300 and var count ? Invariant($"{count:0.0e0}") : "over 1e300";
        string most = Depths(fits).Any(depth => depth > 0)
            ? Invariant($"The largest truncation that fits is {fits}")
            : "No truncation fits";
        throw new BanditInputException(
            Invariant($"'{policy}' is out of reach: a truncation of {truncation} gives these {arms.Length} arms ")
            + $"a lattice of {beliefs} beliefs, which {size}. {most}. Without a lattice, ts, ids, greedy, ucb1 and "
            + "gittins still give allocations and can be simulated.");
    }

    private IEnumerable<int> Depths(int truncation) => arms.Select(arm => TwoArms.LatticeArm.DepthOf(arm, truncation));

    private double Beliefs(int truncation) =>
        Depths(truncation).Aggregate(1.0, (count, depth) => count * (depth + 1.0) * (depth + 2.0) / 2);

    /// <summary>Infinite where the work is over the limit, since it would take long just to count the layers.</summary>
    private double Bytes(int truncation)
    {
        if (Updates(truncation) > MostUpdates)
            return double.PositiveInfinity;
        double[] sizes = LayerSizes(truncation);
        return BlockLayer.StorageBytes(sizes.Max() * Quantities)
            + sizes.Take(KeptRounds).Sum() * arms.Length * sizeof(double);
    }
}
