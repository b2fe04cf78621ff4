using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Cells;

/// <summary>
/// Reads the current row's values by their columns' roles, and refuses those that no experiment can have.
/// </summary>
internal sealed class ValueReader(IRows rows, Layout layout, DecimalEvidence decimals)
{
    private const double LargestCount = 1e15;
    private const double LargestReward = 1e50;

    private readonly char?[] units = new char?[Enum.GetValues<ColumnRole>().Length];

    /// <summary>The first reward that was written as a word, such as "yes".</summary>
    public (long Line, string Text)? FirstWord { get; private set; }

    /// <summary>The value in the role's column, or null where the cell is empty.</summary>
    public Readings? Read(ColumnRole role)
    {
        bool isCount = role is ColumnRole.Successes or ColumnRole.Failures or ColumnRole.Trials;
        if (Number(role, isCount) is not { } value)
            return null;
        double size = Math.Abs(value.Point);
        if (value.Point < 0 && (isCount || role == ColumnRole.Sd))
            throw Refusal(role, "is negative. It must be 0 or more.");
        if (isCount && !(double.IsInteger(size) && size <= LargestCount))
            throw Refusal(role, "is not a count. It must be a whole number from 0 to 1e15.");
        return size <= LargestReward ? value : throw Refusal(role, "is too large. The limit is 1e50.");
    }

    public string Quote(ColumnRole role) => $"{Wording.Quote(rows[layout[role]])} in column {layout.Quote(role)}";

    public BanditInputException Refusal(ColumnRole role, string problem) =>
        Wording.AtLine(rows.Line, $"{Quote(role)} {problem}");

    private Readings? Number(ColumnRole role, bool isCount)
    {
        int column = layout[role];
        if (rows.StoredNumber(column) is { } stored)
            return new Readings(stored);
        var cell = rows[column];
        if (NumberSyntax.ParsePlain(cell) is { } plain)
            return decimals.See(plain, isCount, rows, column);
        if (role is ColumnRole.Reward or ColumnRole.Successes && CellWords.Binary(cell) is { } binary)
        {
            FirstWord ??= (rows.Line, cell.ToString());
            return new Readings(binary);
        }

        return CellWords.IsEmpty(cell) ? null : Written(role, isCount, cell);
    }

    private Readings Written(ColumnRole role, bool isCount, ReadOnlySpan<char> cell)
    {
        var (value, unit) = NumberSyntax.Parse(cell);
        if (value is (double.NaN, double.NaN))
        {
            string choices = role == ColumnRole.Reward ? "a number, true/false or yes/no" : "a number";
            throw Refusal(role, $"is not a finite number. Write {choices}, or empty the cell to leave the row out.");
        }

        if (unit is not null && isCount)
            throw Refusal(role, "is not a count. It must be a whole number, with no unit.");
        if (unit is not null && (units[(int)role] ??= unit) != unit)
            throw Refusal(role, $"is not in {units[(int)role]} like the rows above. Use one unit.");
        return decimals.See(value, isCount, rows, layout[role]);
    }
}
