using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>
/// Turns the rows of a table into each arm's data, in one pass and in memory that the rows do not add to.
/// </summary>
internal static class TableReader
{
    public static Experiment Read(IRows rows, Header header, ReadingOptions options)
    {
        var layout = LayoutFinder.Find(header, options);
        var screen = new RowScreen(rows, layout, options);
        var register = new ArmRegister(rows, layout, options);
        var decimals = new DecimalEvidence(rows.Separator, options.DecimalMark);
        var values = new ValueReader(rows, layout, decimals);
        var rewards = new RowRewards(rows, layout, values);
        int[] spareColumns = [.. Enumerable.Range(0, header.Names.Length).Where(column => !layout.Uses(column))];
        while (screen.MoveNext())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var arm = register.Find(rows[layout[ColumnRole.Arm]], Label(rows, layout, spareColumns), screen.FollowsGap);
            if (!TryAdd(rewards, arm))
                arm.EmptyLines.Add(rows.Line);
        }

        List<string> notes = [];
        screen.Finish(notes);
        var mark = decimals.Settle(rewards.IsImpossible(DecimalMark.Point), notes);
        rewards.RequirePossible(mark);
        var selection = new ArmSelection(layout, options, mark, notes);
        var kept = selection.Select(register.All);
        new Plausibility(kept, layout, options, notes).Check(values.FirstWord, mark);
        var arms = selection.Data(kept);
        return arms.Length >= 2
            ? new Experiment(arms, layout, kept.Sum(arm => arm.Lines.Count), notes)
            : throw TooFew(arms, layout, notes);
    }

    /// <summary>
    /// How plainly a spare column calls the row a total. In a long log only a plain first cell counts.
    /// </summary>
    private static TotalLabel Label(IRows rows, Layout layout, int[] spareColumns)
    {
        if (layout.IsOneRowAnObservation)
            return spareColumns is [0, ..] && TotalRows.IsPlainLabel(rows[0]) ? TotalLabel.Plain : TotalLabel.None;
        var plainest = TotalLabel.None;
        foreach (int column in spareColumns)
            plainest = TotalRows.LabelOf(rows[column]) is var label && label > plainest ? label : plainest;
        return plainest;
    }

    /// <summary>What stands in a row that will be left out anyway is no reason to refuse the file.</summary>
    private static bool TryAdd(RowRewards rewards, ArmRows arm)
    {
        try
        {
            return rewards.Add(arm);
        }
        catch (BanditInputException) when (arm.IsExcluded || IsLoneTotal(arm))
        {
            return false;
        }
    }

    private static bool IsLoneTotal(ArmRows arm) => arm.Lines.Count == 0
        && (TotalRows.IsPlainLabel(arm.Name) || arm is { Name: "", Label: TotalLabel.Plain });

    private static BanditInputException TooFew(ArmData[] arms, Layout layout, List<string> notes) => new(string.Join(
        '\n',
        notes.Prepend(arms is [var only]
            ? $"A decision needs at least two arms, but the column {layout.Quote(ColumnRole.Arm)} has only "
                + $"{Wording.Quote(only.Name)}. Check --arm-column, or add an arm that has no data yet with --add-arm."
            : "The file has a header, but no rows of data below it.")));
}
