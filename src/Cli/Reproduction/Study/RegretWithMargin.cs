using R2Bandit.Cli.Output.Comparisons;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>A regret or a difference of regrets, and how far off it may be.</summary>
internal readonly record struct RegretWithMargin(double Value, double Margin)
{
    /// <summary>
    /// The width of a simulated margin. Tuned: the usual two would call some of a report's many comparisons by chance.
    /// </summary>
    public const int StandardErrors = 3;

    public bool IsBelowZero => Value < -Margin;

    public bool IsAboveZero => Value > Margin;

    public bool IsClear => IsBelowZero || IsAboveZero;

    public static RegretWithMargin Simulated(RoundValues values, int round) =>
        new(values[round - 1], StandardErrors * values.StandardErrors![round - 1]);

    public string Signed() => (Value < 0 ? "" : "+") + this;

    public override string ToString()
    {
        // Enough decimals for two digits of the margin.
        string format = $"F{(int)Math.Clamp(1 - Math.Floor(Math.Log10(Margin)), 1, 5)}";
        return Wording.Minus($"{Value.ToString(format, null)} ± {Margin.ToString(format, null)}");
    }
}
