using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Observations;

/// <summary>Reads one table into its arms' rows, in one pass and in memory that the rows do not add to.</summary>
internal sealed class TableReader
{
    private readonly Table table;
    private readonly IRows rows;
    private readonly ReadingOptions options;
    private readonly Gathering gathering;
    private readonly ColumnPlan plan;
    private readonly Layout layout;
    private readonly RowRewards[] readers;
    private readonly DecimalEvidence decimals;
    private readonly ArmRegister register;
    private readonly RowScreen screen;
    private readonly PeriodReader? periods;
    private readonly int[] segmentColumns;
    private readonly int[] keyColumns;
    private readonly bool mayOverlap;
    private readonly long periodOfFile;

    /// <param name="source">The table.</param>
    /// <param name="plan">Its columns.</param>
    /// <param name="file">Its file's name, if it is one of several.</param>
    /// <param name="gathering">What all the files share.</param>
    public TableReader(Table source, ColumnPlan plan, string? file, Gathering gathering)
    {
        table = FilledRows.Around(source, plan);
        (rows, this.plan, layout) = (table.Rows, plan, plan.Layout);
        (this.gathering, options) = (gathering, gathering.Options);
        decimals = new DecimalEvidence(rows.Separator, options.DecimalMark);
        readers = Array.ConvertAll(plan.Layouts, each => new RowRewards(rows, each, decimals, options.AreCounts));
        (register, screen) = (new ArmRegister(rows, options), new RowScreen(table, plan, options));
        mayOverlap = file is not null && plan.Periods.Length > 0 && !layout.IsOneRowAnObservation && plan.User < 0;
        if (plan.Periods.Length > 0 && (!options.AddsPeriodsUp || options.IsCumulative || mayOverlap))
            periods = new PeriodReader(table, plan.Periods, gathering.Grid, options.DayFirst);
        if (periods is null && file is not null && layout.FixedArm is null)
            periodOfFile = gathering.Grid.OfLabel(file);
        segmentColumns = JoinSegments(table.Header);
        keyColumns =
        [
            .. options.AddsPeriodsUp ? [] : plan.Periods, .. options.SegmentChoice is null ? [] : plan.Segments,
            .. options.Unit is null ? [] : new[] { plan.User },
        ];
        if (plan.User >= 0 && gathering.Users is null)
            gathering.Repeats ??= new RepeatWatch(table.Header.Names[plan.User], table.Header.Argument(plan.User));
    }

    /// <summary>The first reward that was written as a word, such as "yes".</summary>
    public (long Line, string Text)? FirstWord => readers.Min(reader => reader.FirstWord);

    /// <summary>The rows under every name that is met, in order of first appearance.</summary>
    public List<ArmRows> Read(ICollection<ReadingNote> notes)
    {
        table.SkipToData(notes);
        while (screen.MoveNext())
        {
            var label = Label();
            long period = periods?.Read() ?? periodOfFile;
            for (int at = 0; at < segmentColumns.Length; at++)
            {
                if (gathering.Segments[at] is { IsGivenUp: false } segment)
                    segment.Read(rows[segmentColumns[at]]);
            }

            foreach (var reader in readers)
                ReadRow(reader, register.Find(reader.Layout, label, screen.Gap > 0), period);
        }

        screen.Finish(notes);
        gathering.Overlaps.FinishFile(addsUp: !options.IsCumulative, notes);
        gathering.HasDates |= screen.ComparesDates || periods?.Form == PeriodForm.Date;
        var chosen = plan.Conditions.Select(condition => condition.Column).Concat(keyColumns).Except(plan.Periods);
        foreach (int column in chosen.Intersect((rows as FilledRows)?.Columns ?? []))
            notes.Add(new(NoteKind.FilledCells, table.Header.Names[column]));

        var mark = decimals.Settle(readers.Any(reader => reader.IsImpossible(DecimalMark.Point)), notes);
        Array.ForEach(readers, reader => reader.RequirePossible(mark));
        register.All.ForEach(arm => arm.Settle(mark));
        gathering.Users?.Settle(mark);
        return register.All;
    }

    /// <summary>Where this table has the first file's columns of segments. One that it lacks is given up.</summary>
    private int[] JoinSegments(Header header)
    {
        bool isChosen = options.SegmentChoice is not null;
        if (gathering.Files++ == 0)
        {
            gathering.Segments = Array.ConvertAll(
                plan.Segments, at => new SegmentColumn(header.Names[at], $"--within {header.Argument(at)}", isChosen));
        }

        return isChosen ? plan.Segments : Array.ConvertAll(gathering.Segments, segment =>
        {
            int column = plan.Spare.FirstOrDefault(spare => header.Names[spare] == segment.Name, -1);
            segment.IsGivenUp |= column < 0;
            return column;
        });
    }

    private void ReadRow(RowRewards reader, ArmRows arm, long period)
    {
        // Where a row holds nothing but rewards, an empty row among them is a row of blanks.
        if (screen.Gap > 0 && plan.Spare.Length == 0 && layout is { FixedArm: not null, IsOneRowAnObservation: true })
        {
            for (long line = rows.Line - screen.Gap; line < rows.Line; line++)
                Add(arm, period, RowValue.OfReward(0) with { IsBlank = true }, line);
        }

        if (reader.ReadPlainReward(arm) is { } reward)
            Add(arm, period, new RowValue(ColumnRole.Reward, reward, new WrittenNumber(1)), rows.Line);
        else
            ReadAnyRow(reader, arm, period);
    }

    /// <summary>What stands in a row that will be left out anyway is no reason to refuse the file.</summary>
    private void ReadAnyRow(RowRewards reader, ArmRows arm, long period)
    {
        RowValue? value;
        try
        {
            value = reader.Read(arm);
        }
        catch (BanditInputException) when (arm.IsExcluded || (arm.Lines.Count == 0
            && (TotalLabels.IsPlain(arm.Name) || arm is { Name: "" or "--", Label: TotalLabel.Plain })))
        {
            value = null;
        }

        if (value is not { } row)
            AddEmpty(arm, rows.Line);
        else if (!(mayOverlap && period != PeriodGrid.None && IsRepeat(row)))
            Add(arm, period, row, rows.Line);

        bool IsRepeat(in RowValue row) =>
            gathering.Overlaps.IsRepeat($"{period}\n{arm.Name}\n{Words()}", row, rows.Line);
    }

    private void Add(ArmRows arm, long period, in RowValue row, long line)
    {
        foreach (int column in keyColumns)
        {
            if (CellText.IsError(rows[column]) && !arm.IsExcluded)
                throw Message.OfError(line, rows[column], table.Header.Quote(column));
        }

        arm.HasBlanks |= row.IsBlank;
        if (row.IsBlank)
            AddEmpty(arm, line);
        else
            arm.Lines.Add(line);

        if (options.Cap is not null || gathering.Users is not null || options.IsCumulative)
            arm.KeepAsWritten(row);
        if (gathering.Users is { } users)
            users.Add(rows[plan.User], arm, gathering.Grid.Place(period), row, line, gathering.Segments);
        else if (options.IsCumulative)
            AddRunningTotal(arm, period, row);
        else
            gathering.Count(arm, gathering.Grid.Place(period), row);

        if (gathering.Repeats is { } repeats && plan.User >= 0 && !arm.IsExcluded && !arm.IsPlaceholder
            && (!row.IsBlank || options.BlanksAreZero == true))
        {
            repeats.See(rows[plan.User], arm);
        }
    }

    private void AddRunningTotal(ArmRows arm, long period, in RowValue row) => arm.RunningTotals.Add(new RunningTotal(
        periods is null && period == PeriodGrid.None ? gathering.Grid.OfLabel($"{rows.Line}") : period,
        options.SegmentChoice is null ? Words() : $"{gathering.Segments[0].Current}\n{Words()}",
        Array.ConvertAll(gathering.Segments, segment => segment.Current),
        screen.IsChosen,
        row));

    private void AddEmpty(ArmRows arm, long line)
    {
        arm.HasOtherCells = arm.HasOtherCells || arm.EmptyLines.Count > 0
            || Enumerable.Range(0, rows.Width).Count(column => !rows[column].IsEmpty) > 1;
        arm.EmptyLines.Add(line);
    }

    /// <summary>The row's other words, such as its country.</summary>
    private string Words() => string.Join(
        '\n',
        plan.Labels.Except(plan.Periods).Select(column => rows[column].ToString())
            .Where(cell => cell.Any(char.IsLetter) && DateSyntax.Parse(cell) is null));

    /// <summary>
    /// How plainly a spare column calls the row a total. In a long log only a plain first cell counts.
    /// </summary>
    private TotalLabel Label()
    {
        if (layout.IsOneRowAnObservation && !options.IsWide)
            return plan.Spare is [0, ..] && TotalLabels.IsPlain(rows[0]) ? TotalLabel.Plain : TotalLabel.None;
        var plainest = TotalLabel.None;
        foreach (int column in plan.Labels)
            plainest = TotalLabels.Of(rows[column]) is var label && label > plainest ? label : plainest;
        return plainest;
    }
}
