using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// A value and benefits in a table, in single precision. Its three numbers must be scaled to about 1.
/// </summary>
internal readonly struct ValueAndBenefits32(double value, double benefit1, double benefit2)
{
    private readonly float value = (float)value;
    private readonly float benefit1 = (float)benefit1;
    private readonly float benefit2 = (float)benefit2;

    /// <summary>Interpolates along the row that starts at an offset.</summary>
    [MethodImpl(Lanes.Inline)]
    public static ValueAndBenefits Between(ValueAndBenefits32[] table, int offset, GridPosition place)
    {
        var near = table[offset + place.Index].Unpacked();
        return place.Fraction == 0 ? near : near + place.Fraction * (table[offset + place.Index + 1].Unpacked() - near);
    }

    [MethodImpl(Lanes.Inline)]
    private ValueAndBenefits Unpacked() => new(value, benefit1, benefit2);
}
