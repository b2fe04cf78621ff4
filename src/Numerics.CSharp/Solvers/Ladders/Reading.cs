using System.Runtime.CompilerServices;

namespace R2Bandit.Ladders;

/// <summary>A policy's value at one belief, and the benefit of a single pull of each arm.</summary>
internal readonly record struct Reading(double Value, double Benefit1, double Benefit2)
{
    public Reading Swapped() => new(Value, Benefit2, Benefit1);

    [MethodImpl(Lanes.Inline)]
    public static Reading operator +(Reading x, Reading y) =>
        new(x.Value + y.Value, x.Benefit1 + y.Benefit1, x.Benefit2 + y.Benefit2);

    [MethodImpl(Lanes.Inline)]
    public static Reading operator -(Reading x, Reading y) => x + -1 * y;

    [MethodImpl(Lanes.Inline)]
    public static Reading operator *(double factor, Reading x) =>
        new(factor * x.Value, factor * x.Benefit1, factor * x.Benefit2);
}
