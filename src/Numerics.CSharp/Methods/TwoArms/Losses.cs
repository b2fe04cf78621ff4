using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// The cost of a round's regret r, with <see cref="Minimizer"/>'s answers for two arms in closed form.
/// </summary>
internal interface ILoss<T>
    where T : struct, ILanes<T>
{
    double Power { get; }

    /// <summary>The cost divided by r.</summary>
    T PerRegret(T regret);

    /// <summary>The q in [0, 1] that minimises cost(regret − q·gap) + q·difference.</summary>
    T BestShare(T regret, T gap, T difference);
}

internal readonly struct SquaredLoss<T>() : ILoss<T>
    where T : struct, ILanes<T>
{
    // Fields stay in registers; literals would not.
    private readonly T zero = 0, one = 1, minusHalf = -0.5, tiny = 1e-200;

    public double Power => 2;

    [MethodImpl(Lanes.Inline)]
    public T PerRegret(T regret) => regret;

    // At equal means the tiny divisor gives everything to the arm with the lower future value.
    [MethodImpl(Lanes.Inline)]
    public T BestShare(T regret, T gap, T difference) =>
        T.Min(T.Max(T.MultiplyAdd(difference, minusHalf, regret * gap) / T.MultiplyAdd(gap, gap, tiny), zero), one);
}

internal readonly struct PowerLoss<T>(double power) : ILoss<T>
    where T : struct, ILanes<T>
{
    private readonly T exponent = power - 1, root = 1 / (power - 1), perPower = 1 / power;

    // The usual powers are whole numbers of halves, which need no logarithm. For any other this is 0.
    private readonly int halves = power <= 8 && double.IsInteger(2 * power) ? (int)(2 * power) - 2 : 0;

    public double Power => power;

    [MethodImpl(Lanes.Inline)]
    public T PerRegret(T regret)
    {
        if (halves == 0)
            return Powers.Raise(regret, exponent);
        regret = T.Max(regret, 0);
        T raised = (halves & 1) == 1 ? T.Sqrt(regret) : regret;
        for (int left = halves - 2; left > 0; left -= 2)
            raised *= regret;
        return raised;
    }

    [MethodImpl(Lanes.Inline)]
    public T BestShare(T regret, T gap, T difference)
    {
        T perGap = 1 / T.Select(T.LessThan(T.Abs(gap), 1e-100), 1e-100, gap);
        T slope = T.Max(difference * (perGap * perPower), 0);

        // Over about half of the lattice the leader also teaches more, and there is no root to take.
        T best = T.Bits(T.LessThan(0, slope)) == 0 ? 0 : power == 3 ? T.Sqrt(slope) : Powers.Raise(slope, root);
        return ShareArithmetic.Clip((regret - best) * perGap);
    }
}
