using System.Globalization;
using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>
/// Turns a reading's rewards into the library's data, by segment and by period. It settles what the periods are.
/// Whether to compare within them is for <see cref="Decision"/> to say.
/// </summary>
/// <param name="gathering">The periods' keys, and the segments.</param>
/// <param name="dated">The first table with a column of periods; null if there are none, or they are the files.</param>
/// <param name="isLog">Whether a row is one observation.</param>
internal sealed class PeriodGrouping(Gathering gathering, ColumnPlan? dated, bool isLog)
{
    /// <summary>Tuned. Logistic regression overstates effects by about 1/n in periods of n observations.</summary>
    private const int LeastBinaryPeriod = 20;

    /// <summary>Tuned. Days are cut into hours only so far as to leave this many trials in each part.</summary>
    private const int LeastPartOfDay = 200;

    private readonly PeriodGrid grid = gathering.Grid;
    private readonly ReadingOptions options = gathering.Options;
    private readonly Dictionary<long, string> labels = [];

    private bool HasPeriods => !options.AddsPeriodsUp && !grid.HasOverflowed;

    public ArmData[] Arms(Reading reading, ICollection<ReadingNote> notes)
    {
        var arms = reading.Rewards(grid, []);
        bool numeric = reading.Rows.Exists(rows => rows.Layout.Outcome is ColumnRole.Mean or ColumnRole.Sum)
            || arms.Values.Any(arm => arm.Total.IsNumeric);
        var data = reading.Within is null ? ByPeriod(arms, numeric, notes) : BySegment(reading, arms.Keys, numeric);
        var added = options.AddedArms.Select(name => CellText.Name(name)).Except(arms.Keys);
        return [.. data, .. added.Select(name => default(RewardSummary).ToArm(name, numeric))];
    }

    private IEnumerable<ArmData> BySegment(Reading reading, IEnumerable<string> names, bool numeric)
    {
        var usual = grid.Groupings([])[0];
        var segments = gathering.Segments[reading.Within!.Value].Values.Index().ToDictionary(
            segment => segment.Item,
            segment => reading.Rewards(grid, [], segment.Index) is var arms && HasPeriods
                ? Group(arms, numeric, key => PeriodGrid.DayOf(usual(key)), LeastTrials(arms.Count, numeric))
                : Sums(arms, numeric));
        return names.Select(
            (name, arm) =>
                ArmData.FromSegments(name, segments.ToDictionary(each => each.Key, each => each.Value[arm])));
    }

    private ArmData[] ByPeriod(OrderedDictionary<string, ArmPeriods> arms, bool numeric, ICollection<ReadingNote> notes)
    {
        var keys = arms.Values.SelectMany(arm => arm.Keys);
        if (!HasPeriods || !keys.Distinct().Skip(1).Any() || arms.Values.Count(arm => arm.Total.Count > 0) < 2)
            return Sums(arms, numeric);

        int least = LeastTrials(arms.Count, numeric);
        var ways = grid.Groupings(keys);
        var chosen = ways.Skip(1).Select(finer => Group(arms, numeric, finer, Math.Max(least, LeastPartOfDay)))
            .FirstOrDefault(finer => PeriodCheck.Of(finer) is { UnlinkedArms.Count: 0, IsConfounded: true })
            ?? Group(arms, numeric, ways[0], least);

        // Files that each hold their own arms are no periods. Nor is the date on which each arm was made.
        bool armsLast = arms.Values.Any(arm => arm.Keys.DistinctBy(ways[0]).Skip(1).Any());
        bool areSurelyPeriods = options.Period is not null
            || (dated is not null && (armsLast || dated.Layout.Header.Headings[dated.Periods[0]].IsPeriod));
        if (areSurelyPeriods || PeriodCheck.Of(chosen).UnlinkedArms is not [_, ..] unlinked)
            return chosen;
        if (armsLast)
            notes.Add(new(NoteKind.UnlinkedFiles, unlinked));
        return Sums(arms, numeric);
    }

    private static ArmData[] Sums(OrderedDictionary<string, ArmPeriods> arms, bool numeric) =>
        [.. arms.Select(arm => arm.Value.Total.ToArm(arm.Key, numeric))];

    private int LeastTrials(int arms, bool numeric) => !isLog ? 0 : numeric ? 2 * arms : LeastBinaryPeriod;

    /// <summary>Maps keys to periods, and joins neighbours until each period has the least number of trials.</summary>
    private ArmData[] Group(
        OrderedDictionary<string, ArmPeriods> arms, bool numeric, Func<long, long> periodOf, int leastTrials)
    {
        var trials = arms.Values.SelectMany(arm => arm)
            .AggregateBy(cell => periodOf(cell.Key), 0.0, (sum, cell) => sum + cell.Value.Count).ToDictionary();
        Dictionary<long, long> joined = [];
        var (open, held, left) = (PeriodGrid.None, double.PositiveInfinity, trials.Values.Sum());
        foreach (long period in grid.InOrder(trials.Keys))
        {
            if (held >= leastTrials && left >= leastTrials)
                (open, held) = (period, 0);
            (joined[period], held, left) = (open, held + trials[period], left - trials[period]);
            labels.TryAdd(open, open.ToString(CultureInfo.InvariantCulture));
        }

        return !joined.Values.Distinct().Skip(1).Any() ? Sums(arms, numeric) :
        [
            .. arms.Select(arm => arm.Value.Count == 0 ? arm.Value.Total.ToArm(arm.Key, numeric) : ArmData.FromPeriods(
                arm.Key,
                arm.Value.Regroup(key => joined[periodOf(key)], grid)
                    .ToDictionary(period => labels[period.Period], period => period.Rewards.ToArm(arm.Key, numeric)))),
        ];
    }
}
