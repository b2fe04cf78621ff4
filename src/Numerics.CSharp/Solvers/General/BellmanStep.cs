using System.Runtime.CompilerServices;

namespace R2Bandit;

/// <summary>
/// The rules of the truncated problem at one belief: optimise, evaluate and improve. A known arm's future value is
/// the value itself, so each rule solves V = r(q)^p + q·F for V, which divides by the weight on the unknown arms.
/// </summary>
/// <param name="unknown">The arms that are still unknown; there is at least one.</param>
/// <param name="arms">The number of arms.</param>
/// <param name="power">The power of the regret.</param>
internal sealed class BellmanStep(int[] unknown, int arms, double power)
{
    /// <summary>A cost below this has underflowed, and so has the weight that should answer it.</summary>
    private const double NoCost = 1e-290;

    private readonly double[] offered = new double[arms];
    private readonly double[] benefits = new double[arms];
    private double cost;
    private double learning;

    /// <summary>Each arm's regret, to be set before any rule.</summary>
    public double[] Regrets { get; set; } = [];

    /// <summary>The expected value after pulling each unknown arm, to be set before each rule.</summary>
    public double[] Futures { get; } = new double[arms];

    /// <summary>The allocation: a result of optimising and of improving, and what evaluating takes.</summary>
    public double[] Shares { get; } = new double[arms];

    /// <summary>Whether the allocation just evaluated pulls only known arms while regret remains.</summary>
    public bool IsStuck => learning == 0 && cost > NoCost;

    /// <summary>V − F for each arm, as optimising or improving last found it, up to a constant.</summary>
    public ReadOnlySpan<double> Benefits => benefits;

    /// <summary>The least value. Some minimiser mixes two unknown arms, or one with the best known arm.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Optimise()
    {
        if (unknown.Length == arms)
        {
            for (int arm = 0; arm < arms; arm++)
                benefits[arm] = -Futures[arm];
            return Minimiser.Penalised(Regrets, benefits, power, Shares);
        }

        var (future, excess) = BestBesideKnownArms();
        foreach (int arm in unknown)
            benefits[arm] = excess + Difference(future, Futures[arm]);
        Minimiser.Penalised(Regrets, benefits, power, Shares);
        return future + excess;
    }

    /// <summary>The value of playing the shares here: infinite if they are stuck, or may lead to where they are.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Evaluate()
    {
        double regret = 0, future = 0;
        for (int arm = 0; arm < arms; arm++)
            regret += Shares[arm] * Regrets[arm];
        (cost, learning) = (Minimiser.Raise(regret, power), 0);
        foreach (int arm in unknown)
        {
            learning += Shares[arm];
            future += Shares[arm] > 0 ? Shares[arm] * Futures[arm] : 0;
        }

        return learning > 0 ? (cost + future) / learning : IsStuck ? double.PositiveInfinity : 0;
    }

    /// <summary>
    /// Improves the shares just evaluated to the given value: minimises r(q)^p − q·B over the arms whose future is
    /// finite. With no such arm the shares stay.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Improve(double value)
    {
        bool knownAreOffered = unknown.Length < arms && double.IsFinite(value);
        benefits.AsSpan().Fill(knownAreOffered ? 0 : double.NegativeInfinity);
        foreach (int arm in unknown)
            benefits[arm] = knownAreOffered ? BenefitOf(arm) : -Futures[arm];

        bool anyOffered = false;
        for (int arm = 0; arm < arms; arm++)
        {
            anyOffered |= double.IsFinite(benefits[arm]);
            offered[arm] = double.IsFinite(benefits[arm]) ? Regrets[arm] : double.PositiveInfinity;
        }

        if (anyOffered)
            Minimiser.Penalised(offered, benefits, power, Shares);
    }

    /// <summary>Futures that differ by rounding alone must give tied benefits, however small those are.</summary>
    private static double Difference(double left, double right) => Minimiser.Tied(left, right) ? 0 : left - right;

    /// <summary>V − F without that subtraction, since a benefit may be far below the rounding of the value.</summary>
    private double BenefitOf(int arm)
    {
        double benefit = cost;
        foreach (int other in unknown)
            benefit += Shares[other] > 0 ? Shares[other] * Difference(Futures[other], Futures[arm]) : 0;
        return learning > 0 ? benefit / learning : -Futures[arm];
    }

    /// <summary>The least value, as one arm's future and an excess that may be too small to show in their sum.</summary>
    private (double Future, double Excess) BestBesideKnownArms()
    {
        Regrets.CopyTo(offered, 0);
        double future = double.PositiveInfinity;
        foreach (int arm in unknown)
            (offered[arm], future) = (double.PositiveInfinity, Math.Min(future, Futures[arm]));
        double knownRegret = offered.Min();

        Array.Fill(offered, double.PositiveInfinity);
        foreach (int arm in unknown)
            (offered[arm], benefits[arm]) = (Regrets[arm], Difference(future, Futures[arm]));
        double excess = Minimiser.Penalised(offered, benefits, power, Shares);
        foreach (int arm in unknown)
        {
            double perPull = Minimiser.Ratio([knownRegret, Regrets[arm]], [0, 1], power, Shares.AsSpan(0, 2));
            excess = Math.Min(excess, perPull - benefits[arm]);
        }

        return (future, excess);
    }
}
