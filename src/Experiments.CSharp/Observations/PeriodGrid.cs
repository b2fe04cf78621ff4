using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments.Observations;

/// <summary>
/// Gives each row's period a key: a date's minute, a number, or a label's place. The grid widens as dates or numbers
/// pile up, so a timestamp on every row does not make memory grow with the rows.
/// </summary>
/// <param name="staysExact">Whether periods must never be merged, as those of running totals.</param>
internal sealed class PeriodGrid(bool staysExact)
{
    /// <summary>The key of rows that have no period.</summary>
    public const long None = 0;

    public const int MostPeriods = 2000;

    private const long Hour = 60;
    private const long Day = 24 * Hour;

    // Labels are negative, dates from 1900 are near 10⁹, and numbers are moved past those.
    private const long NumberOrigin = 1_000_000_000_000_000;

    private readonly List<string> labels = [];
    private readonly Dictionary<string, long>.AlternateLookup<ReadOnlySpan<char>> keyOfLabel =
        new Dictionary<string, long>().GetAlternateLookup<ReadOnlySpan<char>>();

    private HashSet<long> keys = [];
    private long width = 1;
    private long last;

    /// <summary>Whether there were more labels than <see cref="MostPeriods"/>. The rest have no period.</summary>
    public bool HasOverflowed { get; private set; }

    /// <summary>Whether the keys surely rise with time.</summary>
    public bool IsChronological { get; set; } = true;

    public static long OfDate(DateTime date) => date.Ticks / TimeSpan.TicksPerMinute;

    public static long OfNumber(double number) => NumberOrigin + (long)Math.Floor(number);

    public static long DayOf(long key) => IsDate(key) ? key - key % Day : key;

    public long OfLabel(ReadOnlySpan<char> label)
    {
        if (keyOfLabel.TryGetValue(label, out long key))
            return key;
        if (labels.Count == MostPeriods && !staysExact)
        {
            HasOverflowed = true;
            return None;
        }

        labels.Add(label.ToString());
        return keyOfLabel[label] = -labels.Count;
    }

    /// <summary>Earliest first. Labels go by their numbers if they share a pattern, and else as they came.</summary>
    public long[] InOrder(IEnumerable<long> used)
    {
        var byLabel = used.Distinct().ToLookup(key => key < 0);
        bool areNumbered = byLabel[true].DistinctBy(key => NumberedLabel.Pattern(Label(key))).Count() == 1;
        return
        [
            .. byLabel[false].Order(),
            .. byLabel[true].OrderDescending()
                .OrderBy(key => areNumbered ? NumberedLabel.SortKey(Label(key)) : "", StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// Once all is read: the ways to put keys into periods, the usual one first. Timestamps go by day, by hour if they
    /// span less than a day, and by minute if less than three hours. Days may also be cut into hours.
    /// </summary>
    public Func<long, long>[] Groupings(IEnumerable<long> used)
    {
        long[] dates = [.. used.Where(IsDate)];
        long[] lengths = dates.Length == 0 ? [1] : (dates.Max() - dates.Min()) switch
        {
            >= Day when width < Day && dates.Any(date => date % Day != 0) => [Day, Hour],
            >= Day => [Day],
            >= 3 * Hour => [Hour],
            _ => [1],
        };
        return Array.ConvertAll<long, Func<long, long>>(
            lengths, length => key => key <= None ? key : key - key % (IsDate(key) ? Math.Max(width, length) : width));
    }

    /// <summary>The key under which rewards are counted: the start of its part of the grid.</summary>
    public long Place(long value)
    {
        if (value <= None || value == last)
            return value;
        long key = value - value % width;
        if (key == last || staysExact)
            return key;
        if (keys.Add(key) && keys.Count > MostPeriods)
        {
            // Each width is a multiple of the last, so the keys given out so far fall whole into the wider periods.
            width *= (IsDate(key), width) switch
            {
                (true, 1) => 60,
                (true, Hour) => 24,
                (true, Day) => 7,
                _ => 10,
            };
            keys = [.. keys.Select(each => each - each % width)];
        }

        return last = key;
    }

    private static bool IsDate(long key) => key is > None and < NumberOrigin / 2;

    private string Label(long key) => labels[(int)(-key - 1)];
}
