using R2Bandit.Cli.Input.Experiments.Cells;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>The rows that share one arm's name and one kind of label, added up under each decimal mark.</summary>
/// <param name="name">The text in the arm's column.</param>
/// <param name="label">How plainly another cell, such as the date, calls these rows a total.</param>
internal sealed class ArmRows(string name, TotalLabel label)
{
    private RewardSummary point;
    private RewardSummary comma;

    public string Name => name;

    public TotalLabel Label => label;

    /// <summary>The rows that have a value.</summary>
    public LineSet Lines { get; } = new();

    public LineSet EmptyLines { get; } = new();

    /// <summary>Whether an empty row parts the first of these rows from the rows above.</summary>
    public bool FollowsGap { get; init; }

    public bool IsExcluded { get; init; }

    /// <summary>The first reward that is neither 0 nor 1, and how many such rewards there are.</summary>
    public (long Line, string Text)? FirstNumeric { get; set; }

    public long NumericRows { get; set; }

    public RewardSummary this[DecimalMark mark] => mark == DecimalMark.Point ? point : comma;

    public void Add(long line, RewardSummary underPoint, RewardSummary underComma)
    {
        Lines.Add(line);
        (point, comma) = (point.Plus(underPoint), comma.Plus(underComma));
    }
}
