using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// What is kept for one pair of rungs: a row for each node of arm 1, and in it each field over the nodes of arm 2,
/// padded with zeros to whole vectors.
/// </summary>
internal readonly record struct RungPair(double[] Arena, int Start, int Width, int Fields)
{
    public const int Regret1 = 0, Regret2 = 1, Chance1 = 2, Chance2 = 3;

    public int RowLength => Width * Fields;

    public static int FieldsFor(int stages) => Value(stages);

    public static int Value(int stage) => 4 + 3 * stage;

    /// <summary>A stage's value less its expectation on the arm's next rung.</summary>
    public static int Excess(int stage, int arm) => Value(stage) + 1 + arm;

    public static int Padded(int columns) => (columns + Lanes.Most - 1) / Lanes.Most * Lanes.Most;

    [MethodImpl(Lanes.Inline)]
    public Span<double> Row(int row, int field) => Arena.AsSpan(Start + row * RowLength + field * Width, Width);

    public void ClearStages(int row) => Arena.AsSpan(Start + row * RowLength, RowLength)[(Value(0) * Width)..].Clear();

    [MethodImpl(Lanes.Inline)]
    public PairPosterior PairPosterior(int row, int column)
    {
        int at = Start + row * RowLength + column;
        return new(Arena[at], Arena[at + Width], Arena[at + 2 * Width], Arena[at + 3 * Width]);
    }
}

/// <summary>Two rows that are written together.</summary>
internal readonly ref struct RowPair(Span<double> one, Span<double> two)
{
    public Span<double> One { get; } = one;

    public Span<double> Two { get; } = two;
}
