using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Periods;
using R2Bandit.Cli.Text;
using static R2Bandit.Cli.Input.Experiments.Columns.ColumnRole;

namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>Says when a column is read as one thing, while its name or its neighbours plainly say another.</summary>
internal static class ColumnCautions
{
    public static IEnumerable<string> Of(Layout layout, int[] spareColumns, ReadingOptions options)
    {
        if (options.IsWide)
            return [];
        string?[] cautions =
        [
            .. layout.Roles.Select(role => Misnamed(layout, role)),
            Unweighted(layout, spareColumns, options),
            MissedArms(layout, spareColumns),
            layout.Outcome == Rate
                ? $"Successes are {layout.Quote(Rate)} times {layout.Quote(Trials)}, so the rate's rounding carries "
                    + "over. A rate with no % in its cell or its header is a fraction: 0.5 is 50%."
                : null,
        ];
        return cautions.OfType<string>();
    }

    private static string? Misnamed(Layout layout, ColumnRole role)
    {
        string name = layout.Name(role);
        bool Is(ColumnRole other) => ColumnNames.Tier(name, other) is not null;
        string reading = $"{layout.Quote(role)} is read as the {ColumnNames.InFull(role)}";
        if (role is Sd or Se or SumSquares && ColumnNames.IsVariance(name))
            return $"{reading}, but looks like a variance. If it is, export its square root as the sd.";
        ColumnRole? likelier = role switch
        {
            Sd or Mean or Sum or SumSquares when Is(Se) => Se,
            Reward when Is(Se) && ColumnNames.Candidates(layout.Header.Names, Mean).Length > 0 => Se,
            Se or SumSquares when Is(Sd) => Sd,
            Sd or Se or Sum when Is(SumSquares) => SumSquares,
            Successes when Is(Rate) || HoldsOnlyFractions(layout.Header, layout[role]) => Rate,
            Trials or Sum when Is(Rate) => Rate,
            Sum when Is(Mean) => Mean,
            Successes when ColumnNames.IsMoney(name) => Sum,
            Mean when ColumnNames.IsTotal(name) && !Is(Mean) => Sum,
            Reward when layout.Has(Trials) && Is(Sum) && ColumnNames.CountsPeople(layout.Name(Trials)) => Sum,
            Reward when layout.Has(Trials) && Is(Rate) => Rate,
            _ => null,
        };
        return likelier is { } other
            ? $"{reading}, but looks like a {ColumnNames.InFull(other)}. "
                + $"If it is, name it with {ColumnNames.Flag(other)} in place of {ColumnNames.Flag(role)}."
            : null;
    }

    private static bool HoldsOnlyFractions(Header header, int column) =>
        header.Sample(column).Select(cell => NumberSyntax.Parse(cell).Value)
            .Select(value => double.MinNumber(value.Point, value.Comma)).Where(double.IsFinite).ToArray() is var values
        && values.All(value => value is >= 0 and <= 1) && values.Any(value => !double.IsInteger(value));

    /// <summary>A rate or a total in a row that stands for many people, read as one person's reward.</summary>
    private static string? Unweighted(Layout layout, int[] spareColumns, ReadingOptions options)
    {
        var header = layout.Header;
        if (!layout.IsOneRowAnObservation || options.Unit is not null || header.Names.Any(ColumnNames.IsIdentifier))
            return null;
        string name = layout.Name(Reward);
        int trials = spareColumns.FirstOrDefault(CountsMany, -1);
        bool isNamedRate = ColumnNames.Tier(name, Rate) is not null;
        bool isRate = isNamedRate || header.Sample(layout[Reward]).Any(cell => cell.EndsWith('%'));

        // A heart rate is one person's, and so is a percentage that the user calls a reward.
        bool isShareOfMany = isNamedRate
            ? ColumnNames.IsPercentage(name) || HoldsOnlyFractions(header, layout[Reward])
            : isRate && !options.Columns.ContainsKey(Reward);
        bool mayBeOfMany = trials >= 0 || isShareOfMany || ColumnNames.IsTotal(name);
        if (!mayBeOfMany || ColumnNames.Tier(name, Successes) is not null)
            return null;
        var role = isRate ? Rate : ColumnNames.Tier(name, Mean) is not null ? Mean : Sum;
        return $"Each row is read as one observation of {layout.Quote(Reward)}. If it is the "
            + $"{ColumnNames.InFull(role)} of many, use {ColumnNames.Flag(role)} {header.Argument(layout[Reward])} "
            + $"--trials-column {(trials < 0 ? "NAME" : header.Argument(trials))}.";

        bool CountsMany(int column) =>
            ColumnNames.CountsPeople(header.Names[column]) && header.Numbers(column).Any(count => count > 1);
    }

    /// <summary>A file that is taken for one arm may hold several, under a name that is not a usual one.</summary>
    private static string? MissedArms(Layout layout, int[] spareColumns)
    {
        var header = layout.Header;
        int column = layout.FixedArm is null ? -1 : spareColumns.FirstOrDefault(HoldsFewNames, -1);
        return column < 0
            ? null
            : $"The whole file is read as the arm {Wording.Quote(layout.FixedArm)}. If {header.Quote(column)} "
                + "holds the arms, name it with --arm-column.";

        bool HoldsFewNames(int each)
        {
            const int Few = 10;
            var names = header.Sample(each).Where(cell => TotalRows.LabelOf(cell) == TotalLabel.None).ToHashSet();
            return names.Count is > 1 and <= Few && !names.Any(name => CellWords.IsValue(name))
                && !PeriodColumn.Dates(header, each) && !ColumnNames.IsIdentifier(header.Names[each]);
        }
    }
}
