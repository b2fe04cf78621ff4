using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>One --where condition: equal text, or a comparison of numbers, dates or numbered labels.</summary>
internal sealed class RowFilter
{
    private static readonly string[] Relations = ["<=", ">=", "!=", "==", "=", "<", ">"];

    private readonly IRows rows;
    private readonly Header header;
    private readonly string relation;
    private readonly string bound;
    private readonly WrittenDate? boundDate;
    private readonly Readings? boundNumber;
    private readonly DateOrder order;
    private readonly DecimalMark? mark;

    public RowFilter(string condition, Table table, ReadingOptions options)
    {
        (rows, header) = (table.Rows, table.Header);
        (string name, relation, bound) = Split(condition, header);
        Column = header.Column(name, "--where");
        mark = options.DecimalMark ?? (rows.Separator == ';' ? null : DecimalMark.Point);
        bool holdsDates = header.Sample(Column).Any(cell => Date(cell) is not null);
        boundDate = holdsDates ? DateSyntax.Parse(bound) : null;
        boundNumber = boundDate is null ? Number(bound) : null;
        if (boundDate is not null)
            order = DateOrder.Of(table.LongSample(Column), options.DayFirst);
        if (IsRange && boundDate is null && boundNumber is null && !bound.Any(char.IsAsciiDigit))
            throw new BanditInputException($"--where '{condition}': {relation} needs a number or a date.");
    }

    public int Column { get; }

    private bool IsRange => relation is not ("=" or "!=");

    /// <summary>The column's name, the relation and the value. A name may hold a &lt; or a &gt; itself.</summary>
    public static (string Column, string Relation, string Value) Split(string condition, Header header)
    {
        int equals = condition.IndexOf('=');
        int at = equals >= 0 && header.Has(condition[..equals])
            ? equals
            : Relations.Select(each => condition.IndexOf(each, StringComparison.Ordinal)).Where(found => found >= 0)
                .DefaultIfEmpty(-1).Min();
        if (at < 0)
        {
            throw new BanditInputException(
                $"--where takes a condition such as country=DE or 'week>=11', in quotes, not '{condition}'.");
        }

        string relation = Relations.First(each => condition.AsSpan(at).StartsWith(each));
        string value = CellText.Name(condition.AsSpan(at + relation.Length));
        return (condition[..at], relation == "==" ? "=" : relation, value);
    }

    /// <summary>Whether the current row meets the condition; null if its cell cannot be compared.</summary>
    public bool? Matches()
    {
        var cell = rows[Column];
        if (cell is CellWords.Uncalculated)
            throw Wording.AtLine(rows.Line, $"the cell in {header.Quote(Column)} {CellWords.UncalculatedAdvice}");
        bool isSame = cell.SequenceEqual(bound) || (!System.Text.Ascii.IsValid(cell) && CellText.Name(cell) == bound);
        if (isSame && !IsRange)
            return relation == "=";
        if (boundDate is { } date && Date(cell) is { } own)
            return ByDate(own, date);
        // As text, version 1.10 is not 1.1.
        if (boundNumber is { } number && (relation != "=" || rows.StoredNumber(Column) is not null)
            && (rows.StoredNumber(Column) is { } stored ? new Readings(stored) : Number(cell)) is { } value)
        {
            return ByNumber(value, number);
        }

        if (!IsRange || CellWords.IsEmpty(cell))
            return relation == "!=";
        string label = cell.ToString();
        return NumberedLabel.Pattern(label) == NumberedLabel.Pattern(bound)
            ? Holds(string.CompareOrdinal(NumberedLabel.SortKey(label), NumberedLabel.SortKey(bound)))
            : null;
    }

    public BanditInputException Incomparable() => Wording.AtLine(
        rows.Line, $"--where cannot compare {Wording.Quote(rows[Column])} in {header.Quote(Column)} with '{bound}'.");

    public override string ToString() => relation == "="
        ? $"{Wording.Quote(bound)} in {header.Quote(Column)}"
        : $"{header.Quote(Column)} {relation} {Wording.Quote(bound)}";

    private static WrittenDate? Date(ReadOnlySpan<char> cell) =>
        DateSyntax.Parse(cell) ?? DateSyntax.ParseUnixTime(cell);

    private static Readings? Number(ReadOnlySpan<char> cell) =>
        (NumberSyntax.ParsePlain(cell) ?? NumberSyntax.Parse(cell).Value) switch
        {
            (double.NaN, double.NaN) => null,
            (double.NaN, var comma) => new Readings(comma),
            (var point, double.NaN) => new Readings(point),
            var both => both,
        };

    private bool ByNumber(Readings value, Readings number)
    {
        // The bound is typed with a decimal point, whatever the file has.
        bool Under(DecimalMark each) => Holds(value[each].CompareTo(number.Point));
        return mark is not null || Under(DecimalMark.Point) == Under(DecimalMark.Comma)
            ? Under(mark ?? DecimalMark.Point)
            : throw Ambiguous("Add --decimal point or --decimal comma.");
    }

    /// <summary>A bound with no time stands for its whole day. If either side has no year, years are ignored.</summary>
    private bool ByDate(WrittenDate own, WrittenDate date)
    {
        DateTime Read(WrittenDate written, bool dayFirst)
        {
            var moment = date.HasTime ? written.Read(dayFirst) : written.Read(dayFirst).Date;
            return own.HasYear && date.HasYear ? moment : moment.AddYears(2000 - moment.Year);
        }

        bool Under(bool dayFirst) => Holds(Read(own, dayFirst).CompareTo(Read(date, dayFirst)));
        return order.IsCertain || Under(dayFirst: true) == Under(dayFirst: false)
            ? Under(order.DayFirst)
            : throw Ambiguous("Add --dates day-first or --dates month-first.");
    }

    private bool Holds(int comparison) => relation switch
    {
        "=" => comparison == 0,
        "!=" => comparison != 0,
        "<" => comparison < 0,
        "<=" => comparison <= 0,
        ">" => comparison > 0,
        ">=" => comparison >= 0,
        _ => throw new InvalidOperationException($"Unknown relation {relation}."),
    };

    private BanditInputException Ambiguous(string advice) => Wording.AtLine(
        rows.Line,
        $"whether {Wording.Quote(rows[Column])} is {relation} '{bound}' depends on how they are read. {advice}");
}
