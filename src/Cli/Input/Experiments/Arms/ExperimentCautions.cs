using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Periods;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>
/// Looks over the arms' rewards, once all the files are read, for what would make the answer misleading.
/// </summary>
internal sealed class ExperimentCautions(
    List<ArmRows> kept, IReadOnlyDictionary<string, ArmPeriods> arms, Gathering gathering, List<string> notes)
{
    public void Check(PeriodSource? periods, bool numeric)
    {
        if (kept.Count == 0)
            return;
        var layout = kept[0].Layout;
        CheckSpellings();
        CheckExcessSuccesses();
        if (layout is { Outcome: ColumnRole.Sum, Spread: null })
            CheckBareTotals(layout);
        if (periods is not null && layout.Outcome != ColumnRole.Reward)
            CheckRunningTotals(layout, periods);
        if (gathering.WatchedColumn is var (header, column) && gathering.Repeats.Note(header, column) is { } repeats)
            notes.Add(repeats);
        if (numeric && HeavyTails.Note(kept, arms) is { } heavyTail)
            notes.Add(heavyTail);
    }

    private void CheckRunningTotals(Layout layout, PeriodSource periods)
    {
        bool areCalledTotals = layout.Roles.Any(role => ColumnNames.IsTotal(layout.Name(role)));
        if (gathering is { RunningTotals: null, Users: null }
            && RunningTotals.AreLikely(arms.Values, gathering.Grid, areCalledTotals))
        {
            notes.Add(
                $"Every arm's trials rise from period to period in {periods}, as running totals do. Each row was "
                + "counted as new data; if it is a total so far, use --cumulative.");
        }
    }

    private void CheckSpellings()
    {
        var alike = arms.Keys.GroupBy(Letters, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(names => names.Count() > 1);
        if (alike is not null)
            notes.Add($"{Wording.QuoteAll(alike)} look alike, but are read as different arms.");

        static string Letters(string name) =>
            string.Concat(name.Select(CellText.Narrow).Where(letter => letter is not (' ' or '_'))).TrimEnd('.');
    }

    private void CheckExcessSuccesses()
    {
        const int MostListed = 3;
        var late = kept.FindAll(rows => rows.ExcessLines.Count > 0 && gathering.Users is null);
        if (late.Find(rows => !arms[rows.Name].Total.IsPossible) is { } impossible)
            throw impossible.FirstExcess!;
        if (late.Count > 0)
        {
            string places = string.Join("; ", late.Take(MostListed).Select(rows => rows.ExcessLines));
            string count = Wording.Count(late.Sum(rows => rows.ExcessLines.Count), "row");
            notes.Add(
                $"There are more successes than trials in {count} ({places}), as when clicks are reported late. "
                + "They are counted, since each arm's total is possible.");
        }
    }

    private void CheckBareTotals(Layout layout)
    {
        string column = layout.Quote(ColumnRole.Sum);
        if (arms.All(arm => !arm.Value.Total.HasSeveralTotals))
        {
            throw new BanditInputException(
                $"Each arm has one row, and one total of {column} does not tell how much the rewards vary. Export "
                + "a row for each day or user, or the mean and sd, or the sum of squares (--sum-squares-column).");
        }

        notes.Add(
            $"{column} is read as the total of the row's {layout.Quote(ColumnRole.Trials)}, and its noise is estimated "
            + "from the spread between rows. A sum of squares (--sum-squares-column) would give it more surely.");
    }
}
