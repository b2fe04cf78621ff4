using System.Globalization;
using System.Text.RegularExpressions;

namespace R2Bandit.Experiments.Cells;

/// <summary>How long a span of time a date stands for.</summary>
internal enum TimeUnit
{
    Second,
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    Half,
    Year,
}

/// <summary>
/// A span of time, by its start under each order of day and month: 01/02/2026 has two, and 13/02/2026 only one.
/// </summary>
internal readonly partial record struct WrittenDate(DateTime? DayFirst, DateTime? MonthFirst, TimeUnit Unit)
{
    public WrittenDate(DateTime start, TimeUnit unit)
        : this(start, start, unit)
    {
    }

    public bool HasYear { get; init; } = true;

    /// <summary>For Jan-26, which may be a day: the month that it may be as well.</summary>
    public DateTime? AsMonth { get; init; }

    /// <summary>The start in that order or, where there is none, in the other.</summary>
    public DateTime Start(bool dayFirst) => (dayFirst ? DayFirst ?? MonthFirst : MonthFirst ?? DayFirst)!.Value;

    /// <summary>The first moment after the span.</summary>
    public DateTime End(DateTime start) => Unit switch
    {
        TimeUnit.Second => start.AddSeconds(1),
        TimeUnit.Hour => start.AddHours(1),
        TimeUnit.Day => start.AddDays(1),
        TimeUnit.Week => start.AddDays(7),
        TimeUnit.Month => start.AddMonths(1),
        TimeUnit.Quarter => start.AddMonths(3),
        TimeUnit.Half => start.AddMonths(6),
        TimeUnit.Year => start.AddYears(1),
    };

    /// <summary>A part of a calendar year, such as Q1 2026, 2026-H2, 2026M03 or the ISO week 2026-W47.</summary>
    public static WrittenDate? OfLabel(ReadOnlySpan<char> cell)
    {
        if (!PartOfYear().IsMatch(cell))
            return null;
        var groups = PartOfYear().Match(cell.ToString()).Groups;
        int year = int.Parse(groups["year"].Value, provider: null);
        int part = int.Parse(groups["part"].Value, provider: null);
        var january = new DateTime(year < 100 ? 2000 + year : year, 1, 1);
        return (char.ToUpperInvariant(groups["unit"].Value[0]), part) switch
        {
            ('W' or 'K', >= 1 and <= 53) =>
                new(ISOWeek.ToDateTime(january.Year, part, DayOfWeek.Monday), TimeUnit.Week),
            ('M', >= 1 and <= 12) => new(january.AddMonths(part - 1), TimeUnit.Month),
            ('Q', >= 1 and <= 4) => new(january.AddMonths(3 * (part - 1)), TimeUnit.Quarter),
            ('H', 1 or 2) => new(january.AddMonths(6 * (part - 1)), TimeUnit.Half),
            _ => null,
        };
    }

    [GeneratedRegex(
        "^((?<year>(19|20)[0-9]{2})[-/ ]*(?<unit>[WQHM]|week|wk|kw) ?(?<part>[0-9]{1,2})"
        + "|(?<unit>[WQHM]|week|wk|kw) ?(?<part>[0-9]{1,2})[-/, ]+(?<year>(19|20)[0-9]{2})"
        + "|(?<unit>[QH])(?<part>[1-4])[-/' ]+(?<year>[0-9]{2}))$",
        RegexOptions.IgnoreCase)]
    private static partial Regex PartOfYear();
}
