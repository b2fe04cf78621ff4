namespace R2Bandit.Methods.Ladders;

/// <summary>How far apart rungs are. No step is shorter than one pull.</summary>
/// <param name="Spacing">The step in log n, until the steps widen.</param>
/// <param name="WidenFrom">The count above which the steps widen.</param>
internal readonly record struct RungShape(double Spacing, double WidenFrom = double.PositiveInfinity)
{
    // Tuned. What is left to gain falls like n^(−1/2), so later steps matter less: they are even in n^(−1/8).
    private const double Widening = 1 / 8.0;
    private const double Widest = 12;

    /// <summary>The first step, as a fraction of the spacing. Short first steps sharpen the mix at the prior.</summary>
    public double FirstStep { get; init; } = 1 / 32.0;

    /// <summary>How fast the first steps grow to the spacing.</summary>
    public double Growth { get; init; } = 1.2;

    /// <summary>The count below which every rung is a single pull.</summary>
    public double SingleBelow { get; init; }

    /// <summary>Whether every rung is a whole number of pulls.</summary>
    public bool Whole { get; init; }

    public double LogStep(double count) => Spacing * Math.Clamp(Math.Pow(count / WidenFrom, Widening), 1, Widest);
}
