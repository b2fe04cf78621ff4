using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Periods;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Input.Experiments.Users;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>Reads one table into its arms' rows, in one pass and in memory that the rows do not add to.</summary>
internal sealed class TableReader
{
    private readonly Table table;
    private readonly IRows rows;
    private readonly ReadingOptions options;
    private readonly Gathering gathering;
    private readonly Layout layout;
    private readonly RowRewards[] readers;
    private readonly DecimalEvidence decimals;
    private readonly ArmRegister register;
    private readonly int[] spareColumns;
    private readonly int userColumn;
    private readonly long periodOfFile;
    private long periodAbove = PeriodGrid.None;

    /// <param name="table">The table.</param>
    /// <param name="file">Its file's name, if it is one of several.</param>
    /// <param name="gathering">What all the files share.</param>
    public TableReader(Table table, string? file, Gathering gathering)
    {
        (this.table, rows, this.gathering, options) = (table, table.Rows, gathering, gathering.Options);
        var layouts = TableShape.Layouts(table.Header, options, file);
        layout = layouts[0];
        decimals = new DecimalEvidence(rows.Separator, options.DecimalMark);
        readers = Array.ConvertAll(layouts, each => new RowRewards(rows, each, new ValueReader(rows, each, decimals)));
        register = new ArmRegister(rows, options);
        var columns = Enumerable.Range(0, table.Header.Names.Length);
        spareColumns = [.. columns.Where(column => !layouts.Any(each => each.Uses(column)))];
        userColumn = UserId.Column(layout, spareColumns, options);
        if (!options.AddsPeriodsUp || options.IsCumulative)
            Period = PeriodColumn.Find(table, layout, spareColumns, gathering.Grid, options);
        periodOfFile = Period is null && file is not null && layout.FixedArm is null
            ? gathering.Grid.OfLabel(file)
            : PeriodGrid.None;
        RequireFittingOptions();
    }

    public Layout Layout => layout;

    public PeriodColumn? Period { get; }

    /// <summary>Every name that was met, including those that are left out.</summary>
    public IEnumerable<string> Names => register.All.Select(arm => arm.Name);

    private bool IsUndated => Period is null && periodOfFile == PeriodGrid.None;

    /// <summary>The rows that hold the arms' data.</summary>
    public List<ArmRows> Read(List<string> notes)
    {
        var screen = new RowScreen(table, layout, spareColumns, options);
        while (screen.MoveNext())
        {
            var label = Label();
            long period = Period?.Read() ?? periodOfFile;
            foreach (var reader in readers)
            {
                var arm = register.Find(reader.Layout, label, screen.Gap > 0);
                ReadRow(reader, arm, layout.IsOneRowAnObservation ? period : OrAsAbove(period, arm), screen.Gap);
            }
        }

        screen.Finish(notes);
        var mark = decimals.Settle(readers.Any(reader => reader.IsImpossible(DecimalMark.Point)), notes);
        Array.ForEach(readers, reader => reader.RequirePossible(mark));
        register.All.ForEach(arm => arm.Settle(mark));
        gathering.Users?.Settle(mark);
        var kept = new ArmSelection(register.All, layout, notes).Select();
        if (options.IsWide && options.BlanksAreZero != true)
            kept.ForEach(arm => arm.ForgetTrailingBlanks());

        new Plausibility(kept, layout, options, notes).Check(readers.Min(reader => reader.Values.FirstWord));
        notes.AddRange(ColumnCautions.Of(layout, spareColumns, options));
        if (userColumn >= 0 && gathering.Users is null)
            gathering.WatchedColumn ??= (table.Header, userColumn);
        notes.InsertRange(0, table.Cautions(kept.Select(arm => arm.Name)));
        return kept;
    }

    private void RequireFittingOptions()
    {
        if (options.Cap is not null && layout.Outcome != ColumnRole.Reward)
            throw new BanditInputException("--cap needs each observation's reward, but these rows are totals.");
        if (options.IsCumulative && (layout.Outcome == ColumnRole.Reward || options.Unit is not null))
            throw new BanditInputException("--cumulative is for rows of totals, not for observations or users.");
    }

    /// <summary>A pivot table, or a merged cell, gives a period once for all its arms.</summary>
    private long OrAsAbove(long period, ArmRows arm)
    {
        if (period == PeriodGrid.None && arm.LatestPeriod == periodAbove)
            return period;
        return arm.LatestPeriod = periodAbove = period == PeriodGrid.None ? periodAbove : period;
    }

    private void ReadRow(RowRewards reader, ArmRows arm, long period, long gap)
    {
        // Where a row holds nothing but rewards, an empty row among them is a row of blanks.
        if (gap > 0 && spareColumns.Length == 0 && layout is { FixedArm: not null, IsOneRowAnObservation: true })
            AddBlanks(arm, period, gap);
        if (reader.ReadPlainReward(arm) is { } reward)
            Add(arm, period, new RowValue(ColumnRole.Reward, reward, new Readings(1)), rows.Line);
        else
            ReadAnyRow(reader, arm, period);
    }

    private void ReadAnyRow(RowRewards reader, ArmRows arm, long period)
    {
        if (TryRead(reader, arm) is { } row)
            Add(arm, period, row, rows.Line);
        else
            AddEmpty(arm, rows.Line);
    }

    private void AddBlanks(ArmRows arm, long period, long count)
    {
        for (long line = rows.Line - count; line < rows.Line; line++)
            Add(arm, period, RowValue.OfReward(0) with { IsBlank = true }, line);
    }

    private void Add(ArmRows arm, long period, in RowValue row, long line)
    {
        arm.HasBlanks |= row.IsBlank;
        if (row.IsBlank)
            AddEmpty(arm, line);
        else
            arm.Lines.Add(line);

        if (options.Cap is not null || gathering.Users is not null || gathering.RunningTotals is not null)
            arm.KeepAsWritten(row);
        if (gathering.Users is { } users)
            users.Add(rows[userColumn], arm, period, row, line);
        else if (gathering.RunningTotals is { } totals)
            totals.Add(arm, IsUndated ? PeriodOfItsOwn() : period, Segment(), row);
        else
            arm.Count(period, row, options.Cap);
        bool counts = !arm.IsExcluded && (!row.IsBlank || options.BlanksAreZero == true);
        if (userColumn >= 0 && gathering.Users is null && counts)
            gathering.Repeats.See(rows[userColumn], arm);
    }

    private void AddEmpty(ArmRows arm, long line)
    {
        arm.HasOtherCells = arm.HasOtherCells || arm.EmptyLines.Count > 0
            || Enumerable.Range(0, rows.Width).Count(column => !rows[column].IsEmpty) > 1;
        arm.EmptyLines.Add(line);
    }

    private long PeriodOfItsOwn() => gathering.Grid.OfLabel($"{rows.Line}");

    /// <summary>The row's other words, such as its country.</summary>
    private string Segment() => string.Join(
        '\n',
        spareColumns.Except(Period?.Columns ?? []).Select(column => rows[column].ToString())
            .Where(cell => cell.Any(char.IsLetter) && DateSyntax.Parse(cell) is null));

    /// <summary>
    /// How plainly a spare column calls the row a total. In a long log only a plain first cell counts.
    /// </summary>
    private TotalLabel Label()
    {
        if (layout.IsOneRowAnObservation && !options.IsWide)
            return spareColumns is [0, ..] && TotalRows.IsPlainLabel(rows[0]) ? TotalLabel.Plain : TotalLabel.None;
        var plainest = TotalLabel.None;
        foreach (int column in spareColumns)
            plainest = TotalRows.LabelOf(rows[column]) is var label && label > plainest ? label : plainest;
        return plainest;
    }

    /// <summary>What stands in a row that will be left out anyway is no reason to refuse the file.</summary>
    private static RowValue? TryRead(RowRewards reader, ArmRows arm)
    {
        try
        {
            return reader.Read(arm);
        }
        catch (BanditInputException) when (arm.IsExcluded || IsLoneTotal(arm))
        {
            return null;
        }
    }

    private static bool IsLoneTotal(ArmRows arm) => arm.Lines.Count == 0
        && (TotalRows.IsPlainLabel(arm.Name) || arm is { Name: "" or "--", Label: TotalLabel.Plain });
}
