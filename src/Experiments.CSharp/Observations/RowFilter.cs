using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Observations;

/// <summary>Applies one condition: equal text, or a comparison of numbers, spans of time or numbered labels.</summary>
internal sealed class RowFilter
{
    private readonly IRows rows;
    private readonly Header header;
    private readonly string relation;
    private readonly string bound;
    private readonly WrittenDate? boundDate;
    private readonly WrittenNumber? boundNumber;
    private readonly DateOrder order;
    private readonly DecimalMark? mark;

    // Only the column's name tells whether 202603 is a month or a week, and that 46174 is a spreadsheet's date.
    private readonly char? unitOfSixDigits;
    private readonly bool mayBeSerial;

    public RowFilter(Condition condition, Table table, ReadingOptions options)
    {
        (rows, header, (Column, relation, bound)) = (table.Rows, table.Header, condition);
        mark = options.DecimalMark ?? (rows.Separator == ';' ? null : DecimalMark.Point);
        string[] words = header.Headings[Column].Words;
        unitOfSixDigits = words.Contains("month") ? 'M' : words.Contains("week") ? 'W' : null;
        mayBeSerial = words.Contains("date") || header.Headings[Column].IsPeriod;
        if (header.Sample(Column).Any(cell => Date(cell) is not null))
        {
            order = DateOrder.Of(table.LongSample(Column), options.DayFirst);
            // Beside dates, 2026 is a year.
            boundDate = DateSyntax.Parse($"{bound}-01-01") is { } first && bound.Length == 4
                ? first with { Unit = TimeUnit.Year }
                : (WrittenDate.OfLabel(bound) ?? DateSyntax.Parse(bound)) is { } date ? order.Resolve(date) : null;
        }

        boundNumber = boundDate is null ? Number(bound) : null;
        if (IsRange && boundDate is null && boundNumber is null && !bound.Any(char.IsAsciiDigit))
            throw new BanditInputException($"--where {this}: {relation} needs a number or a date.");
    }

    public int Column { get; }

    public bool ComparesDates => boundDate is not null;

    private bool IsRange => relation is not ("=" or "!=");

    /// <summary>Whether the current row meets the condition; null if its cell cannot be compared.</summary>
    public bool? Matches()
    {
        var cell = rows[Column];
        bool isSame = cell.SequenceEqual(bound) || (!System.Text.Ascii.IsValid(cell) && CellText.Name(cell) == bound);
        if (isSame && !IsRange)
            return relation == "=";
        if (CellText.IsError(cell))
            return null;
        if (boundDate is { } date && Date(cell) is { } own)
            return ByDate(order.Resolve(own), date);
        // As text, version 1.10 is not 1.1.
        if (boundNumber is { } number && (relation != "=" || rows.StoredNumber(Column) is not null)
            && (rows.StoredNumber(Column) is { } stored ? new WrittenNumber(stored) : Number(cell)) is { } value)
        {
            return ByNumber(value, number);
        }

        if (!IsRange || CellText.IsEmpty(cell))
            return relation == "!=";
        string label = cell.ToString();
        return NumberedLabel.Pattern(label) == NumberedLabel.Pattern(bound)
            ? Holds(string.CompareOrdinal(NumberedLabel.SortKey(label), NumberedLabel.SortKey(bound)))
            : null;
    }

    public BanditInputException Incomparable() => CellText.IsError(rows[Column])
        ? Message.OfError(rows.Line, rows[Column], header.Quote(Column))
        : Message.AtLine(
            rows.Line,
            $"--where cannot compare {Message.Quote(rows[Column])} in {header.Quote(Column)} with '{bound}'.");

    public override string ToString() => relation == "="
        ? $"{Message.Quote(bound)} in {header.Quote(Column)}"
        : $"{header.Quote(Column)} {relation} {Message.Quote(bound)}";

    private WrittenDate? Date(ReadOnlySpan<char> cell) =>
        cell is [_, _, _, _, '-', _, _, '-', ..] ? DateSyntax.Parse(cell)
        : cell.Length == 6 && unitOfSixDigits is { } unit && !cell.ContainsAnyExceptInRange('0', '9')
            ? WrittenDate.OfLabel($"{cell[..4]}{unit}{cell[4..]}")
        : mayBeSerial && PeriodColumns.Number(cell) is > PeriodColumns.FirstSerialDate and < 100_000 and var day
            ? new WrittenDate(DateTime.FromOADate(day), TimeUnit.Second)
        : WrittenDate.OfLabel(cell) ?? DateSyntax.Parse(cell) ?? DateSyntax.ParseUnixTime(cell);

    private static WrittenNumber? Number(ReadOnlySpan<char> cell) =>
        (NumberSyntax.ParsePlain(cell) ?? NumberSyntax.Parse(cell).Value) switch
        {
            (double.NaN, double.NaN) => null,
            (double.NaN, var comma) => new WrittenNumber(comma),
            (var point, double.NaN) => new WrittenNumber(point),
            var both => both,
        };

    private bool ByNumber(WrittenNumber value, WrittenNumber number)
    {
        // The bound is typed with a decimal point, whatever the file has.
        bool Under(DecimalMark each) => Holds(value[each].CompareTo(number.Point));
        return mark is not null || Under(DecimalMark.Point) == Under(DecimalMark.Comma)
            ? Under(mark ?? DecimalMark.Point)
            : throw Ambiguous("Add --decimal point or --decimal comma.");
    }

    /// <summary>
    /// A row is before, in or after the bound's span as its own start is. If either has no year, years are ignored.
    /// </summary>
    private bool ByDate(WrittenDate own, WrittenDate date)
    {
        DateTime Start(WrittenDate written, bool dayFirst) => written.Start(dayFirst) is var moment
            && own.HasYear && date.HasYear ? moment : moment.AddYears(2000 - moment.Year);
        bool Under(bool dayFirst) => Holds(
            Start(own, dayFirst) < Start(date, dayFirst) ? -1
            : Start(own, dayFirst) < date.End(Start(date, dayFirst)) ? 0
            : 1);
        return order.IsCertain || Under(dayFirst: true) == Under(dayFirst: false)
            ? Under(order.DayFirst)
            : throw Ambiguous("Add --dates day-first or --dates month-first.");
    }

    private bool Holds(int comparison) => relation == "!="
        ? comparison != 0
        : relation.Contains(comparison < 0 ? '<' : comparison > 0 ? '>' : '=');

    private BanditInputException Ambiguous(string advice) => Message.AtLine(
        rows.Line,
        $"whether {Message.Quote(rows[Column])} is {relation} '{bound}' depends on how they are read. {advice}");
}
