using System.Globalization;
using System.Text.RegularExpressions;
using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Periods;

/// <summary>Finds the column that dates a table's rows, and reads each row's period from it.</summary>
internal sealed partial class PeriodColumn
{
    /// <summary>Tuned. A column is of a kind if this much of its sample is: totals and footnotes are not.</summary>
    private const double Mostly = 0.8;

    private const double LargestNumber = 1e14;

    /// <summary>
    /// A spreadsheet counts days from 1900, and this is one in 1954. Its fraction is the time of day.
    /// </summary>
    private const double FirstSerialDate = 20_000;

    private readonly IRows rows;
    private readonly PeriodGrid grid;
    private readonly Kind kind;
    private readonly DateOrder order;
    private readonly LatestCell latest = new();
    private long latestKey = PeriodGrid.None;

    private PeriodColumn(Table table, int[] columns, PeriodGrid grid, ReadingOptions options)
    {
        (rows, Columns, this.grid) = (table.Rows, columns, grid);
        Source = new PeriodSource(
            Wording.List(columns.Select(table.Header.Quote)), ColumnNames.IsPeriod(table.Header.Names[columns[0]]));
        kind = columns is [var only] ? KindOf(table.Header, only) : Kind.Label;
        order = kind == Kind.Date ? DateOrder.Of(table.LongSample(columns[0]), options.DayFirst) : default;
    }

    private enum Kind
    {
        Date,
        UnixTime,
        Number,
        Label,
    }

    /// <summary>Usually one. Columns such as year, month and day make a period together.</summary>
    public int[] Columns { get; }

    public PeriodSource Source { get; }

    public static PeriodColumn? Find(
        Table table, Layout layout, int[] spareColumns, PeriodGrid grid, ReadingOptions options)
    {
        int[] columns = options.Period is { } choice
            ? [table.Header.Column(choice, "--period")]
            : Candidates(table.Header, spareColumns, areTotals: !layout.IsOneRowAnObservation);
        if (columns.Except(spareColumns).ToArray() is [var taken, ..])
            throw new BanditInputException($"--period: the column {table.Header.Quote(taken)} is in use already.");
        return columns.Length > 0 ? new PeriodColumn(table, columns, grid, options) : null;
    }

    /// <summary>Whether the column's name or its cells say that it tells when a row was seen.</summary>
    public static bool Dates(Header header, int column) =>
        ColumnNames.IsPeriod(header.Names[column]) || HoldsDates(header, column) || HoldsPeriods(header, column);

    public long Read()
    {
        if (Columns.Length > 1)
            return grid.OfLabel(string.Join(' ', Columns.Select(column => rows[column].ToString())));
        var cell = rows[Columns[0]];
        if (latest.Matches(cell))
            return latestKey;
        latest.Remember(cell, hasSeconds: kind == Kind.Date);
        return latestKey = KeyOf(cell);
    }

    private long KeyOf(ReadOnlySpan<char> cell)
    {
        switch (kind)
        {
            case Kind.Date when DateSyntax.Parse(cell) is { } date:
                grid.IsChronological &= !order.Doubts(date);
                return grid.OfDate(date.Read(order.DayFirst));
            case Kind.UnixTime when DateSyntax.ParseUnixTime(cell) is { DayFirst: { } moment }:
                return grid.OfDate(moment);
            case Kind.Number when Number(cell) is { } number:
                return grid.OfNumber(number);
            default:
                return CellWords.IsEmpty(cell) ? PeriodGrid.None : grid.OfLabel(cell);
        }
    }

    /// <summary>
    /// Dates come first, then columns that are named as periods, then labels such as "Week 3". In a log, a last visit
    /// or a "time" may follow from the outcome; beside totals they cannot.
    /// </summary>
    private static int[] Candidates(Header header, int[] spareColumns, bool areTotals)
    {
        int[] dates =
        [
            .. spareColumns.Where(column => !IsOther(column) && HoldsDates(header, column))
                .OrderByDescending(IsNamed).ThenByDescending(Varies),
        ];
        int[] named = Array.FindAll(spareColumns, IsNamed);
        var others = spareColumns.Where(column =>
            HoldsPeriods(header, column) || (areTotals && (HoldsDates(header, column) || IsBareTime(column))));

        // One date in every row, beside weeks that differ, is that of the export.
        return dates is [var date, ..] && (Varies(date) || !header.IsWholeTable || !named.Any(Varies)) ? [date]
            : named.Length > 0 ? named
            : [.. others.Take(1)];

        bool IsNamed(int column) => ColumnNames.IsPeriod(header.Names[column]);

        bool IsOther(int column) => ColumnNames.IsOtherDate(header.Names[column]);

        bool Varies(int column) => header.Sample(column).Distinct().Count() > 1;

        // A time that several arms share is a period; one that each row has to itself is a measurement.
        bool IsBareTime(int column) => header.Names[column].ToLowerInvariant() is "t" or "time"
            && 3 * header.Sample(column).Distinct().Count() <= 2 * header.Sample(column).Count();
    }

    private static bool HoldsPeriods(Header header, int column) =>
        MostOf(header, column, cell => PeriodLabel().IsMatch(cell));

    private static bool MostOf(Header header, int column, Func<string, bool> fits)
    {
        string[] cells = [.. header.Sample(column).Where(IsPlain)];
        return cells.Length > 0 && cells.Count(fits) >= Mostly * cells.Length;

        static bool IsPlain(string cell) => !CellWords.IsEmpty(cell) && TotalRows.LabelOf(cell) == TotalLabel.None;
    }

    /// <summary>
    /// A date that many rows lack, such as that of a purchase, is an outcome and not a period. Bare numbers may be ids
    /// and 1.2.10 a version, so those need a name that speaks of time.
    /// </summary>
    private static bool HoldsDates(Header header, int column)
    {
        bool soundsSo = ColumnNames.MentionsTime(header.Names[column]);
        int filled = header.Sample(column).Count(cell => !CellWords.IsEmpty(cell));
        int rows = header.Below.Count(row => row.Count(cell => cell.Length > 0) > 1);
        return filled >= Mostly * rows && KindOf(header, column) switch
        {
            Kind.Date => soundsSo || header.Sample(column).Any(IsPlainlyDate),
            Kind.UnixTime => soundsSo,
            _ => false,
        };

        static bool IsPlainlyDate(string cell) =>
            cell.AsSpan().ContainsAny("/- :") ? DateSyntax.Parse(cell) is not null : cell is [.., '.', _, _, _, _];
    }

    private static Kind KindOf(Header header, int column)
    {
        bool Most(Func<string, bool> fits) => MostOf(header, column, fits);
        return Most(cell => DateSyntax.ParseUnixTime(cell) is not null) ? Kind.UnixTime
            : Most(cell => DateSyntax.Parse(cell) is not null) ? Kind.Date
            : Most(cell => Number(cell) is { } number && (double.IsInteger(number) || number > FirstSerialDate))
                ? Kind.Number
            : Kind.Label;
    }

    private static double? Number(ReadOnlySpan<char> cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && Math.Abs(number) < LargestNumber
            ? number
            : null;

    /// <summary>Such as 2026-W47, Q1 2026, 2026Q1 and Week 3.</summary>
    [GeneratedRegex(
        @"^(\d{4}[-/ ]?[WQM]\d\d?|[WQ]\d\d?[-/ ]\d{4}|(week|wk|kw|day|month|period)[-_. ]*\d+([-/, ]+\d{4})?)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex PeriodLabel();
}
