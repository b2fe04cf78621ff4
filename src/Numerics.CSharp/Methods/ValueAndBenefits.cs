using R2Bandit.Beliefs;

namespace R2Bandit.Methods;

/// <summary>
/// A policy's value V at one belief, and each arm's benefit B: how far one pull of it lowers V on average.
/// </summary>
internal readonly record struct ValueAndBenefits(double Value, double Benefit1, double Benefit2)
{
    public ValueAndBenefits Swapped() => new(Value, Benefit2, Benefit1);

    /// <summary>Arms that nothing tells apart have equal benefits, whatever the grids say.</summary>
    public ValueAndBenefits EvenForTwins(in Belief first, in Belief second) =>
        Ties.Tied(first.Mean, second.Mean) && Ties.LearnAlike(first, second) ? this with { Benefit2 = Benefit1 } : this;

    [MethodImpl(Lanes.Inline)]
    public static ValueAndBenefits operator +(ValueAndBenefits x, ValueAndBenefits y) =>
        new(x.Value + y.Value, x.Benefit1 + y.Benefit1, x.Benefit2 + y.Benefit2);

    [MethodImpl(Lanes.Inline)]
    public static ValueAndBenefits operator -(ValueAndBenefits x, ValueAndBenefits y) => x + -1 * y;

    [MethodImpl(Lanes.Inline)]
    public static ValueAndBenefits operator *(double factor, ValueAndBenefits x) =>
        new(factor * x.Value, factor * x.Benefit1, factor * x.Benefit2);
}

/// <summary>A stage at the prior, and how far off its value may be.</summary>
internal readonly record struct StageEstimate(ValueAndBenefits Found, double Error);
