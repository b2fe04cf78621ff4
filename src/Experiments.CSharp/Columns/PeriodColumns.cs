using System.Globalization;
using System.Text.RegularExpressions;
using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Columns;

internal enum PeriodForm
{
    Date,
    UnixTime,
    Number,
    Label,
}

/// <summary>Finds the columns that date a table's rows.</summary>
internal static partial class PeriodColumns
{
    /// <summary>Tuned. A column is of a form if this much of its sample is: totals and footnotes are not.</summary>
    private const double Mostly = 0.8;

    private const double LargestNumber = 1e14;

    /// <summary>A spreadsheet counts days from 1900, and this is one in 1954. Its fraction is the time.</summary>
    public const double FirstSerialDate = 20_000;

    /// <summary>
    /// Dates come first, then columns that are named as periods, then labels such as "Week 3". In a log, a last visit
    /// or a "time" may follow from the outcome; beside totals they cannot.
    /// </summary>
    public static int[] Find(Header header, int[] spare, bool areTotals)
    {
        int[] dates =
        [
            .. spare.Where(column => !IsOther(column) && HoldsDates(header, column))
                .OrderByDescending(IsNamed).ThenByDescending(Varies),
        ];
        int[] named = Array.FindAll(spare, IsNamed);
        var others = spare.Where(column =>
            HoldsLabels(header, column) || (areTotals && (HoldsDates(header, column) || IsBareTime(column))));
        // One date in every row, beside weeks that differ, is that of the export.
        return dates is [var date, ..] && (Varies(date) || !header.IsWholeTable || !named.Any(Varies)) ? [date]
            : named.Length > 0 ? named
            : [.. others.Take(1)];

        bool IsNamed(int column) => header.Headings[column].IsPeriod;
        bool Varies(int column) => header.Sample(column).Distinct().Count() > 1;
        bool IsOther(int column) => header.Headings[column] is { IsPeriod: false } name
            && name.Mentions(Vocabulary.OtherDate) && !name.Words.Contains("week");

        // A time that several arms share is a period; one that each row has to itself is a measurement.
        bool IsBareTime(int column) => header.Names[column].ToLowerInvariant() is "t" or "time"
            && 3 * header.Sample(column).Distinct().Count() <= 2 * header.Sample(column).Count();
    }

    /// <summary>Whether the column's name or its cells say that it tells when a row was seen.</summary>
    public static bool TellsTime(Header header, int column) =>
        header.Headings[column].IsPeriod || HoldsDates(header, column) || HoldsLabels(header, column);

    public static PeriodForm FormOf(Header header, int column) =>
        MostOf(header, column, cell => DateSyntax.Parse(cell) is not null) ? PeriodForm.Date
        : MostOf(header, column, cell => DateSyntax.ParseUnixTime(cell) is not null) ? PeriodForm.UnixTime
        : MostOf(header, column, cell => Number(cell) is { } day && (double.IsInteger(day) || day > FirstSerialDate))
            ? PeriodForm.Number
        : PeriodForm.Label;

    public static double? Number(ReadOnlySpan<char> cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && Math.Abs(number) < LargestNumber
            ? number
            : null;

    private static bool HoldsLabels(Header header, int column) => MostOf(header, column, Label().IsMatch);

    private static bool MostOf(Header header, int column, Func<string, bool> fits)
    {
        string[] cells =
        [
            .. header.Sample(column).Where(cell => !CellText.IsEmpty(cell) && TotalLabels.Of(cell) == TotalLabel.None),
        ];
        int mayMiss = cells.Length - (int)Math.Ceiling(Mostly * cells.Length);
        return cells.Length > 0 && !cells.Where(cell => !fits(cell)).Skip(mayMiss).Any();
    }

    /// <summary>
    /// A date that many rows lack, such as that of a purchase, is an outcome and not a period. Bare numbers may be ids
    /// and 1.2.10 a version, so those need a name that speaks of time.
    /// </summary>
    private static bool HoldsDates(Header header, int column)
    {
        bool soundsSo = header.Headings[column].Mentions(Vocabulary.Time);
        return (soundsSo || header.Sample(column).Any(IsPlainlyDate))
            && header.Sample(column).Count(cell => !CellText.IsEmpty(cell)) >= Mostly * header.FullRows
            && FormOf(header, column) is var form
            && (form == PeriodForm.Date || (form == PeriodForm.UnixTime && soundsSo));

        static bool IsPlainlyDate(string cell) =>
            cell.AsSpan().ContainsAny("/- :") ? DateSyntax.Parse(cell) is not null : cell is [.., '.', _, _, _, _];
    }

    /// <summary>Such as 2026-W47, Q1 2026, 2026Q1 and Week 3.</summary>
    [GeneratedRegex(
        @"^(\d{4}[-/ ]?[WQM]\d\d?|[WQ]\d\d?[-/ ]\d{4}|(week|wk|kw|day|month|period)[-_. ]*\d+([-/, ]+\d{4})?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Label();
}
