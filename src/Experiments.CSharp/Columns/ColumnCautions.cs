using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Tables;
using static R2Bandit.Experiments.ColumnRole;

namespace R2Bandit.Experiments.Columns;

/// <summary>Names each choice that the columns' names put in question, and that the file cannot settle.</summary>
internal sealed class ColumnCautions(ColumnPlan plan, ReadingOptions options)
{
    private readonly Layout layout = plan.Layout;
    private readonly Header header = plan.Layout.Header;

    private Heading Outcome => layout.Heading(layout.Outcome);

    public IEnumerable<ReadingNote> Notes()
    {
        ReadingNote?[] notes = options.IsWide
            ? [Direction()]
            : [.. layout.Roles.Select(Misnamed), Unweighted(), MissedArms(), RoundedRate(), Direction(), Revenue()];
        return notes.OfType<ReadingNote>();
    }

    private ReadingNote? RoundedRate() =>
        layout.Outcome == Rate ? new(NoteKind.RoundedRate, layout.Name(Rate), layout.Name(Trials)) : null;

    private ReadingNote? Direction() =>
        !options.Deciding.Minimize && Outcome.MentionsAnywhere(Vocabulary.LowerIsBetter)
            ? new(NoteKind.HigherIsBetter, Outcome.Text) { Flags = "--minimize" }
            : null;

    /// <summary>The arm that converts most need not be the one that earns most.</summary>
    private ReadingNote? Revenue()
    {
        int column = plan.Spare.FirstOrDefault(each => header.Headings[each].Mentions(Vocabulary.Income), -1);
        return column < 0 || layout.Outcome != Successes || options.Columns.ContainsKey(Successes)
            ? null
            : new(NoteKind.UnusedRevenue, Outcome.Text, header.Names[column])
            {
                Flags = header.Flag(header.Headings[column].Fits(Sum) ? Sum : Mean, column),
            };
    }

    private ReadingNote? Misnamed(ColumnRole role)
    {
        var name = layout.Heading(role);
        ColumnRole? likelier = role switch
        {
            Sd or Se or SumSquares when name.Fits(Variance) => Variance,
            Sd or Mean or Sum or SumSquares or Variance when name.Fits(Se) => Se,
            Reward when name.Fits(Se) && header.Headings.Any(other => other.Fits(Mean)) => Se,
            Se or SumSquares or Variance when name.Fits(Sd) => Sd,
            Sd or Se or Sum when name.Fits(SumSquares) => SumSquares,
            Successes when name.Fits(Rate) || HoldsOnlyFractions(layout[role]) => Rate,
            Trials or Sum when name.Fits(Rate) => Rate,
            Sum when name.Fits(Mean) => Mean,
            Successes when name.Mentions(Vocabulary.Money) => Sum,
            Mean when name.Mentions(Vocabulary.Total) && !name.Fits(Mean) => Sum,
            Reward when layout.Has(Trials) && name.Fits(Sum) && layout.Heading(Trials).Is(Vocabulary.Crowd) => Sum,
            Reward when layout.Has(Trials) && name.Fits(Rate) => Rate,
            _ => null,
        };
        return likelier is { } other
            ? new(NoteKind.MisnamedColumn, name.Text, role.InFull(), other.InFull())
            {
                Flags = header.Flag(other, layout[role]),
            }
            : null;
    }

    private bool HoldsOnlyFractions(int column) =>
        header.Sample(column).Select(cell => NumberSyntax.Parse(cell).Value)
            .Select(value => double.MinNumber(value.Point, value.Comma)).Where(double.IsFinite).ToArray() is var values
        && values.All(value => value is >= 0 and <= 1) && values.Any(value => !double.IsInteger(value));

    /// <summary>A rate or a total in a row that stands for many people, read as one person's reward.</summary>
    private ReadingNote? Unweighted()
    {
        if (!layout.IsOneRowAnObservation || options.Unit is not null || layout.HasIds || Outcome.Fits(Successes))
            return null;
        int trials = plan.Spare.FirstOrDefault(
            column => header.Headings[column].Is(Vocabulary.Crowd) && header.Numbers(column).Any(count => count > 1),
            -1);
        bool isRate = Outcome.Fits(Rate) || header.Sample(layout[Reward]).Any(cell => cell.EndsWith('%'));
        // A heart rate is one person's, and so is a percentage that the user calls a reward.
        bool isShareOfMany = Outcome.Fits(Rate)
            ? Outcome.IsPercentage || HoldsOnlyFractions(layout[Reward])
            : isRate && !options.Columns.ContainsKey(Reward);
        return trials >= 0 || isShareOfMany || Outcome.Mentions(Vocabulary.Total)
            ? new(NoteKind.RowsAsObservations, Outcome.Text)
            {
                Flags = $"{header.Flag(isRate ? Rate : Outcome.Fits(Mean) ? Mean : Sum, layout[Reward])} "
                    + (trials < 0 ? "--trials-column NAME" : header.Flag(Trials, trials)),
            }
            : null;
    }

    /// <summary>A file that is taken for one arm may hold several, under a name that is not a usual one.</summary>
    private ReadingNote? MissedArms()
    {
        int column = layout.FixedArm is null ? -1 : plan.Labels.FirstOrDefault(HoldsFewNames, -1);
        return column < 0
            ? null
            : new(NoteKind.FileAsArm, layout.FixedArm!, header.Names[column]) { Flags = header.Flag(Arm, column) };

        bool HoldsFewNames(int each)
        {
            const int Few = 10;
            var names = header.Sample(each).Where(cell => TotalLabels.Of(cell) == TotalLabel.None).ToHashSet();
            return names.Count is > 1 and <= Few && !names.Any(name => CellText.IsValue(name))
                && !PeriodColumns.TellsTime(header, each) && !header.Headings[each].Is(Vocabulary.Identifier);
        }
    }
}
