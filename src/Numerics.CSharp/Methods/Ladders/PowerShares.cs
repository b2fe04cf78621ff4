using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Ladders;

/// <summary>The parts of <see cref="LadderBellmanStep{T}"/> that have no closed form for powers other than 2.</summary>
internal static class PowerShares
{
    // Tuned. The best mix has under this multiple of the leader's regret wherever it adds to the value. The halvings
    // find its regret to 0.1%, which moves the value by the square of that.
    private const double MostMultiple = 1e6;
    private const int Halvings = 14;

    [MethodImpl(Lanes.Hot)]
    public static T Raise<T>(T value, double exponent)
        where T : struct, ILanes<T> => Powers.Raise<T>(value, exponent);

    /// <summary>
    /// The trailer's best share. With the leader's regret r, the gap g, rates a and b and the trailer's extra future f,
    /// the value's slope at the mix with regret x has the sign of x^(p−1)·((p − 1)(b − a)·x + p·(g·a − r·(b − a)))
    /// + a·b·f, which rises with x. Bisecting log x takes square roots alone.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static T Optimal<T>(T regret, T gap, Pair<T> rates, T extraFuture, double power)
        where T : struct, ILanes<T>
    {
        // In units of the leader's regret, t = x / r.
        T relativeGap = gap / T.Max(regret, 1e-300), extraRate = rates.Second - rates.First;
        T cost = Raise(regret, power), constant = rates.First * rates.Second * extraFuture;
        T linear = cost * (power - 1) * extraRate, offset = cost * power * (relativeGap * rates.First - extraRate);

        T step = T.Min(1 + relativeGap, MostMultiple), raisedStep = Raise(step, power - 1);
        T fallsToEnd = T.LessThan(raisedStep * (linear * step + offset) + constant, 0) & T.LessThan(step, MostMultiple);
        T multiple = 1, raised = 1;
        for (int halving = 0; halving < Halvings; halving++)
        {
            (step, raisedStep) = (T.Sqrt(step), T.Sqrt(raisedStep));
            T next = multiple * step, nextRaised = raised * raisedStep;
            T falls = T.LessThan(nextRaised * (linear * next + offset) + constant, 0);
            (multiple, raised) = (T.Select(falls, next, multiple), T.Select(falls, nextRaised, raised));
        }

        return T.Select(fallsToEnd, 1, (multiple - 1) / relativeGap);
    }
}
