using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Observations;

/// <summary>
/// Reads the current row's values by their columns' roles, and refuses those that no experiment can have.
/// </summary>
internal sealed class ValueReader(IRows rows, Layout layout, DecimalEvidence decimals, bool areCounts)
{
    private const double LargestCount = 1e15;
    private const double LargestReward = 1e50;

    private readonly bool isText = rows.Separator is not null;
    private readonly char?[] units = new char?[ColumnRoles.All.Length];

    // Successes are counts, so that 1,234 is over a thousand, unless they are written with the mark of a fraction.
    private readonly char? fractionMark = layout.AllowsFractions ? FractionMark(layout, decimals) : null;

    private readonly bool ratesArePercentages =
        layout.Has(ColumnRole.Rate) && layout.Heading(ColumnRole.Rate).IsPercentage;

    /// <summary>The first reward that was written as a word, such as "yes".</summary>
    public (long Line, string Text)? FirstWord { get; private set; }

    private string UnderPrior => areCounts ? " under a Gamma prior" : "";

    /// <summary>The value in the role's column, or null where the cell is empty.</summary>
    public WrittenNumber? Read(ColumnRole role)
    {
        bool isCount = role is ColumnRole.Successes or ColumnRole.Failures or ColumnRole.Trials
            || (areCounts && role == ColumnRole.Reward);
        bool mayHaveFraction = role == ColumnRole.Successes && layout.AllowsFractions;
        bool hasFraction = mayHaveFraction && fractionMark is { } mark && rows[layout[role]].Contains(mark);
        if (Number(role, isCount && !hasFraction) is not { } value)
            return null;
        decimals.HasAmbiguousSuccesses |= hasFraction && value.Point != value.Comma;
        double size = Math.Abs(value.Point);
        if (value.Point < 0 && (areCounts || role is not (ColumnRole.Reward or ColumnRole.Mean or ColumnRole.Sum)))
            throw Refusal(role, $"is negative. It must be 0 or more{UnderPrior}.");
        if (isCount && !((mayHaveFraction || double.IsInteger(size)) && size <= LargestCount))
        {
            throw Refusal(
                role,
                $"is not a count. It must be a whole number from 0 to 1e15{UnderPrior}.{IfRate(role, size <= 100)}");
        }

        if (mayHaveFraction && rows[layout[role]] is [.., '%'])
            throw Refusal(role, $"is not a count.{IfRate(role, couldBe: true)}");
        if (role == ColumnRole.Rate && ratesArePercentages && !rows[layout[role]].Contains('%'))
            return new WrittenNumber(value.Point / 100, value.Comma / 100);
        return size <= LargestReward ? value : throw Refusal(role, "is too large. The limit is 1e50.");
    }

    /// <summary>The same for a reward in text of a few digits, which needs no check; null for anything else.</summary>
    public WrittenNumber? ReadPlainReward() =>
        isText && NumberSyntax.ParsePlain(rows[layout[ColumnRole.Reward]]) is { } plain
        && !(areCounts && plain.Point != plain.Comma)
            ? decimals.See(plain, isCount: false, rows, layout[ColumnRole.Reward])
            : null;

    public string Quote(ColumnRole role) => $"{Message.Quote(rows[layout[role]])} in column {layout.Quote(role)}";

    public BanditInputException Refusal(ColumnRole role, string problem) =>
        Message.AtLine(rows.Line, $"{Quote(role)} {problem}");

    private static char? FractionMark(Layout layout, DecimalEvidence decimals)
    {
        var cells = layout.Header.Sample(layout[ColumnRole.Successes]);
        var values = cells.Select(cell => NumberSyntax.Parse(cell).Value).ToArray();
        var seen = values.Select(value => value switch
        {
            (var point, double.NaN) when point % 1 > 0 => DecimalMark.Point,
            (double.NaN, var comma) when comma % 1 > 0 => DecimalMark.Comma,
            _ => (DecimalMark?)null,
        });

        // Beside 950, and with no plain fraction in sight, 1.200 is twelve hundred.
        bool areLarge = values.Any(value => value.Point == value.Comma && value.Point >= 100)
            && values.Any(value => Math.Abs(value.Point - value.Comma) > 0);
        return (seen.FirstOrDefault(mark => mark is not null) ?? decimals.Expected(areLarge)) switch
        {
            DecimalMark.Point => '.',
            DecimalMark.Comma => ',',
            _ => null,
        };
    }

    private string IfRate(ColumnRole role, bool couldBe) =>
        role == ColumnRole.Successes && couldBe && layout.Has(ColumnRole.Trials)
            ? $" If it is a rate, use --rate-column {layout.Header.Argument(layout[role])}."
            : "";

    private WrittenNumber? Number(ColumnRole role, bool isCount)
    {
        int column = layout[role];
        if (rows.StoredNumber(column) is { } stored)
            return new WrittenNumber(stored);
        // A number in merged cells would count once for each row.
        if (!isText && rows.IsMerged(column))
            return null;
        var cell = rows[column];
        if (NumberSyntax.ParsePlain(cell) is { } plain)
            return decimals.See(plain, isCount, rows, column);
        if (role is ColumnRole.Reward or ColumnRole.Successes && CellText.Binary(cell) is { } binary)
        {
            FirstWord ??= (rows.Line, cell.ToString());
            return new WrittenNumber(binary);
        }

        // Reports print a dash for a total of nothing. As one observation's reward it could be a minus.
        bool isDash = cell is "-" or "–" or "—" && role != ColumnRole.Reward;
        return isDash || CellText.IsEmpty(cell) ? null : Written(role, isCount, cell);
    }

    private WrittenNumber Written(ColumnRole role, bool isCount, ReadOnlySpan<char> cell)
    {
        if (cell is CellText.Uncalculated)
            throw Message.OfError(rows.Line, cell, layout.Quote(role));
        var (value, unit) = NumberSyntax.Parse(cell);
        if (value is (double.NaN, double.NaN))
        {
            string choices = role == ColumnRole.Reward ? "a number, true/false or yes/no" : "a number";
            throw Refusal(role, $"is not a finite number. Write {choices}, or empty the cell.");
        }

        if (unit is not null && (isCount || role == ColumnRole.Successes))
            throw Refusal(role, $"is not a count. It must have no unit.{IfRate(role, unit == '%')}");
        if (unit is not null && (units[(int)role] ??= unit) != unit)
            throw Refusal(role, $"is not in {units[(int)role]} like the rows above. Use one unit.");
        return decimals.See(value, isCount, rows, layout[role]);
    }
}
