namespace R2Bandit.Mathematics;

/// <summary>
/// A sum of up to 2²⁷ doubles that has the same bits in whatever order they are added or merged. Each term is cut
/// into digits at fixed binary positions, and each position is summed on its own as an integer, without carries.
/// Only the three highest positions are kept, which is at least 72 bits of the largest term.
/// </summary>
internal struct OrderFreeSum
{
    private const int DigitBits = 36;
    private const double Radix = 1L << DigitBits;

    // Position 0 lies below every double, so a new sum is an empty one.
    private const int Bias = 32;

    private long position;
    private long high;
    private long middle;
    private long low;

    public readonly double Value => Math.ScaleB(high + (middle + low / Radix) / Radix, Exponent);

    private readonly int Exponent => ((int)position - Bias) * DigitBits;

    /// <summary>Adds a finite term.</summary>
    public void Add(double term)
    {
        if (term == 0)
            return;
        RaiseTo((Math.ILogB(term) + Bias * DigitBits) / DigitBits);
        double rest = Math.ScaleB(term, -Exponent);
        high += TakeDigit(ref rest);
        middle += TakeDigit(ref rest);
        low += TakeDigit(ref rest);
    }

    public void Add(OrderFreeSum other)
    {
        RaiseTo(other.position);
        other.RaiseTo(position);
        (high, middle, low) = (high + other.high, middle + other.middle, low + other.low);
    }

    private static long TakeDigit(ref double rest)
    {
        double digit = Math.Truncate(rest);
        rest = (rest - digit) * Radix;
        return (long)digit;
    }

    private void RaiseTo(long target)
    {
        for (long shift = Math.Min(3, target - position); shift > 0; shift--)
            (high, middle, low) = (0, high, middle);
        position = Math.Max(position, target);
    }
}
