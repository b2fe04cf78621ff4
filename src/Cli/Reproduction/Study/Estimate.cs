using R2Bandit.Cli.Output;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>A regret or a difference of regrets, and how far off it may be.</summary>
internal readonly record struct Estimate(double Value, double Margin)
{
    /// <summary>More than the usual two: a report makes several comparisons and rare trials sway each.</summary>
    public const int StandardErrors = 3;

    public bool IsBelowZero => Value < -Margin;

    public bool IsAboveZero => Value > Margin;

    public bool IsClear => IsBelowZero || IsAboveZero;

    public static Estimate Simulated(RoundValues values, int round) =>
        new(values[round - 1], StandardErrors * values.StandardErrors![round - 1]);

    public string Signed() => (Value < 0 ? "" : "+") + this;

    public override string ToString()
    {
        // Enough decimals for two digits of the margin.
        string format = $"F{(int)Math.Clamp(1 - Math.Floor(Math.Log10(Margin)), 1, 5)}";
        return Words.Minus($"{Value.ToString(format, null)} ± {Margin.ToString(format, null)}");
    }
}
