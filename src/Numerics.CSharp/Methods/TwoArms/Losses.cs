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
    public double Power => power;

    public T PerRegret(T regret) => Raise(regret, power - 1);

    public T BestShare(T regret, T gap, T difference)
    {
        gap = T.Select(T.LessThan(T.Abs(gap), 1e-100), 1e-100, gap);
        return ShareArithmetic.Clip((regret - Raise(difference / (gap * power), 1 / (power - 1))) / gap);
    }

    // Compiled once: code that is recompiled while it runs would round differently from run to run.
    [MethodImpl(Lanes.Hot)]
    private static T Raise(T value, double exponent) => T.Exp(T.Log(T.Max(value, 0)) * exponent);
}
