using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>
/// Looks over the arms' rewards, once all the files are read, for what would make the answer misleading.
/// </summary>
internal sealed class ExperimentCautions(Reading reading, Gathering gathering, ICollection<ReadingNote> notes)
{
    private readonly OrderedDictionary<string, ArmPeriods> arms = reading.Rewards(gathering.Grid, notes);
    private readonly List<ArmRows> kept = reading.Rows;
    private readonly ReadingOptions options = gathering.Options;

    public void Check()
    {
        if (kept.Count == 0)
            return;
        var layout = kept[0].Layout;
        CheckSpellings();
        CheckExcessSuccesses();
        if (layout is { Outcome: ColumnRole.Sum, Spread: null } && !options.AreCounts)
            CheckBareTotals(layout);
        if (!options.AddsPeriodsUp)
            CheckPeriods(layout);
        if (gathering.Repeats?.Note() is { } repeats)
            notes.Add(repeats);
        if (!options.AreCounts && arms.Values.Any(arm => arm.Total.IsNumeric) && HeavyTails.Note(kept, arms) is { } few)
            notes.Add(few);
        foreach (string flags in IdleOptions())
            notes.Add(new(NoteKind.IdleOption) { Flags = flags });
    }

    private IEnumerable<string> IdleOptions()
    {
        (bool IsIdle, string Flags)[] all =
        [
            (options.Cap is not null && !gathering.HasCapped, "--cap"),
            (options.BlanksAreZero is not null && kept.TrueForAll(rows => rows.EmptyLines.Count == 0), "--blank"),
            (options.DayFirst is not null && !gathering.HasDates, "--dates"),
            (options.SegmentChoice is not null && gathering.Segments[0].Values.Count < 2, "--within"),
            (options.PeriodChoice is not null && arms.Values.SelectMany(arm => arm.Keys).Distinct().Count() < 2,
                "--period"),
            .. kept.Where(rows => options.Adds(rows.Name) && rows.Lines.Count > 0 && !rows.IsNamedLikeNoArm)
                .Select(rows => (true, $"--add-arm {Message.Quote(rows.Name)}")),
        ];
        return all.Where(option => option.IsIdle).Select(option => option.Flags).Distinct();
    }

    private void CheckPeriods(Layout layout)
    {
        if (gathering.Grid.HasOverflowed)
        {
            notes.Add(options.Period is null
                ? new(NoteKind.TooManyPeriods) { Numbers = [PeriodGrid.MostPeriods] }
                : throw new BanditInputException(
                    $"--period: the column has over {PeriodGrid.MostPeriods:N0} values that are neither dates nor "
                    + "whole numbers."));
        }

        bool areCalledTotals = layout.Roles.Any(role => layout.Heading(role).Mentions(Vocabulary.Total));
        if (layout.Outcome != ColumnRole.Reward && options is { IsCumulative: false, Unit: null }
            && RunningTotals.AreLikely(arms.Values, gathering.Grid, areCalledTotals))
        {
            notes.Add(new(NoteKind.LikeRunningTotals) { Flags = "--cumulative" });
        }
    }

    private void CheckSpellings()
    {
        if (arms.Keys.GroupBy(name => CellText.Folded(name)).FirstOrDefault(names => names.Count() > 1) is { } alike)
            notes.Add(new(NoteKind.SimilarNames, alike));
    }

    private void CheckExcessSuccesses()
    {
        var late = kept.FindAll(rows => rows.ExcessLines.Count > 0 && gathering.Users is null);
        if (late.Find(rows => !arms[rows.Name].Total.IsPossible) is { } impossible)
            throw impossible.FirstExcess!;
        LineSet.Union(late.Select(rows => rows.ExcessLines)).Note(NoteKind.ExcessSuccesses, notes);
    }

    private void CheckBareTotals(Layout layout)
    {
        if (arms.All(arm => !arm.Value.Total.HasSeveralTotals))
        {
            throw new BanditInputException(
                $"Each arm has one row, and one total of {layout.Quote(ColumnRole.Sum)} does not tell how much the "
                + "rewards vary. Export a row for each day or user, or the mean and sd, or the sum of squares "
                + "(--sum-squares-column).");
        }

        notes.Add(new(NoteKind.NoiseFromTotals, layout.Name(ColumnRole.Sum), layout.Name(ColumnRole.Trials)));
    }
}
