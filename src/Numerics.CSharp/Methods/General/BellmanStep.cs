using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods.General;

/// <summary>
/// The rules of the truncated problem at one belief: optimise, evaluate and improve. A known arm's future value is
/// the value itself, so each rule solves V = r(q)^p + q·F for V, which divides by the weight on the unknown arms.
/// </summary>
/// <param name="regrets">Each arm's regret, which the caller keeps up to date.</param>
/// <param name="unknown">The arms that are still unknown; there is at least one.</param>
/// <param name="power">The power of the regret.</param>
internal sealed class BellmanStep(double[] regrets, int[] unknown, double power)
{
    /// <summary>A cost below this has underflowed, and so may have the weight that answers it.</summary>
    private const double NoCost = 1e-290;

    private readonly bool allAreUnknown = unknown.Length == regrets.Length;

    // The regrets of the arms that a minimisation may use. The others get infinity, which no minimiser chooses.
    private readonly double[] offered = new double[regrets.Length];
    private readonly double[] benefits = new double[regrets.Length];
    private double cost;
    private double learning;

    /// <summary>The expected value after pulling each unknown arm, to be set before optimising or evaluating.</summary>
    public double[] Futures { get; } = new double[regrets.Length];

    /// <summary>The allocation: a result of optimising and of improving, and what evaluating takes.</summary>
    public double[] Shares { get; } = new double[regrets.Length];

    /// <summary>V − F for each arm, up to a constant, as optimising or improving last found it.</summary>
    public ReadOnlySpan<double> Benefits => benefits;

    /// <summary>Returns the least value.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Optimize() => allAreUnknown ? MinimizeFutures() : OptimizeBesideKnownArms();

    /// <summary>
    /// The value of playing the shares here: infinite if they are stuck, or may lead to where they are.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public double Evaluate()
    {
        double[] shares = Shares, futures = Futures, losses = regrets;
        double regret = 0, future = 0, weight = 0;
        for (int arm = 0; arm < shares.Length; arm++)
            regret += shares[arm] * losses[arm];
        foreach (int arm in unknown)
        {
            weight += shares[arm];
            future += shares[arm] > 0 ? shares[arm] * futures[arm] : 0;
        }

        (cost, learning) = (Minimizer.Raise(regret, power), weight);
        return allAreUnknown ? cost + future
            : weight > 0 ? (cost + future) / weight
            : cost > NoCost ? double.PositiveInfinity : 0;
    }

    /// <summary>Improves the shares that were just evaluated to the given value: minimises r(q)^p − q·B.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Improve(double value)
    {
        double sum = 0;
        foreach (double future in Futures)
            sum += future;
        if (allAreUnknown && double.IsFinite(sum))
            MinimizeFutures();
        else
            ImproveWhereFinite(value);
    }

    [MethodImpl(Lanes.Inline)]
    private double MinimizeFutures()
    {
        double[] futures = Futures, gains = benefits;
        for (int arm = 0; arm < futures.Length; arm++)
            gains[arm] = -futures[arm];
        return Minimizer.Penalized(regrets, gains, power, Shares);
    }

    /// <summary>Only arms whose future is finite are offered. With no such arm the shares stay.</summary>
    [MethodImpl(Lanes.Hot)]
    private void ImproveWhereFinite(double value)
    {
        bool offersKnownArms = !allAreUnknown && double.IsFinite(value);
        for (int arm = 0; arm < benefits.Length; arm++)
            benefits[arm] = offersKnownArms ? 0 : double.NegativeInfinity;
        foreach (int arm in unknown)
            benefits[arm] = offersKnownArms ? BenefitOf(arm) : -Futures[arm];

        bool offersAny = false;
        for (int arm = 0; arm < benefits.Length; arm++)
        {
            offersAny |= double.IsFinite(benefits[arm]);
            offered[arm] = double.IsFinite(benefits[arm]) ? regrets[arm] : double.PositiveInfinity;
        }

        if (offersAny)
            Minimizer.Penalized(offered, benefits, power, Shares);
    }

    /// <summary>V − F without that subtraction, since a benefit may be far below the rounding of the value.</summary>
    [MethodImpl(Lanes.Inline)]
    private double BenefitOf(int arm)
    {
        double benefit = cost;
        foreach (int other in unknown)
            benefit += Shares[other] > 0 ? Shares[other] * Ties.Difference(Futures[other], Futures[arm]) : 0;
        return learning > 0 ? benefit / learning : -Futures[arm];
    }

    /// <summary>
    /// Some minimiser mixes two unknown arms, or one with the best known arm. The value is found as the least future
    /// plus an excess, which may be too small to show in their sum.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private double OptimizeBesideKnownArms()
    {
        double future = double.PositiveInfinity, knownRegret = double.PositiveInfinity;
        regrets.CopyTo(offered, 0);
        foreach (int arm in unknown)
            (offered[arm], future) = (double.PositiveInfinity, Math.Min(future, Futures[arm]));
        for (int arm = 0; arm < offered.Length; arm++)
            (offered[arm], knownRegret) = (double.PositiveInfinity, Math.Min(knownRegret, offered[arm]));
        foreach (int arm in unknown)
            (offered[arm], benefits[arm]) = (regrets[arm], Ties.Difference(future, Futures[arm]));

        double excess = Minimizer.Penalized(offered, benefits, power, Shares);
        foreach (int arm in unknown)
        {
            double perPull = Minimizer.Ratio([knownRegret, regrets[arm]], [0, 1], power, Shares);
            excess = Math.Min(excess, perPull - benefits[arm]);
        }

        foreach (int arm in unknown)
            benefits[arm] += excess;
        Minimizer.Penalized(regrets, benefits, power, Shares);
        return future + excess;
    }
}
