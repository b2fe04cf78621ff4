using System.Collections.Frozen;
using System.Globalization;

namespace R2Bandit.Experiments.Cells;

/// <summary>
/// Reads dates as exports write them: 2026-06-01, 1.6.2026, 6/1/26 2:30 PM, Mon, 1 Jun 2026, 20260601, June 2026. A
/// time zone is ignored, and a range counts as its start. The runtime's parser would need the system's locale data for
/// other languages, and would choose between day and month in silence.
/// </summary>
internal static class DateSyntax
{
    private const int LongestDate = 64;

    /// <summary>For a date without a year. It is a leap year, so that every day exists.</summary>
    private const int AnyYear = 2000;

    private static readonly string[] MonthNames =
    [
        "jan january januar jänner janv janvier ene enero gen gennaio janeiro januari",
        "feb february februar févr février fév febrero febbraio fev fevereiro februari",
        "mar march mär märz mrz mars marzo março mrt maart",
        "apr april avr avril abr abril aprile",
        "may mai mayo mag maggio maio mei",
        "jun june juni juin junio giu giugno junho",
        "jul july juli juil juillet julio lug luglio julho",
        "aug august août ago agosto augustus",
        "sep sept september septembre septiembre set settembre setembro",
        "oct october okt oktober octobre octubre ott ottobre out outubro",
        "nov november novembre noviembre novembro",
        "dec december dez dezember déc décembre dic diciembre dicembre dezembro",
    ];

    private const string OtherWords =
        "mon monday tue tues tuesday wed wednesday thu thur thurs thursday fri friday sat saturday sun sunday "
        + "mo di mi do fr sa so montag dienstag mittwoch donnerstag freitag samstag sonntag "
        + "st nd rd th er t z at of de week 年 月 日 년 월 일";

    /// <summary>A month's number, or 0 for a word that may stand in a date and says nothing.</summary>
    private static readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Words = MonthNames
        .Prepend(OtherWords)
        .SelectMany((names, month) => names.Split(' ').Select(name => KeyValuePair.Create(name, month)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public static WrittenDate? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length > LongestDate)
            return null;
        return ParseIso(cell) is { } moment ? new WrittenDate(moment, cell.Length > 10 ? TimeUnit.Second : TimeUnit.Day)
            : cell.Length is 10 or 12 or 14 && !cell.ContainsAnyExceptInRange('0', '9') ? ParseDigits(cell)
            : ParseAny(cell);
    }

    /// <summary>Seconds since 1970, or thousandths, millionths or billionths of them, from 2001 to 2286.</summary>
    public static WrittenDate? ParseUnixTime(ReadOnlySpan<char> cell)
    {
        var whole = cell.IndexOf('.') is var point and >= 0 ? cell[..point] : cell;
        if (whole.Length is not (10 or 13 or 16 or 19) || whole.ContainsAnyExceptInRange('0', '9'))
            return null;
        var seconds = whole[..10];
        return new WrittenDate(DateTime.UnixEpoch.AddSeconds(TakeNumber(ref seconds).Value), TimeUnit.Second);
    }

    /// <summary>2026030212, perhaps with minutes and seconds. As Unix time it would be in the 2030s.</summary>
    private static WrittenDate? ParseDigits(ReadOnlySpan<char> cell) =>
        cell is ['2', '0', ..]
        && DateTime.TryParseExact(
            cell, "yyyyMMddHHmmss".AsSpan(0, cell.Length), CultureInfo.InvariantCulture, default, out var start)
            ? new WrittenDate(start, cell.Length == 10 ? TimeUnit.Hour : TimeUnit.Second)
            : null;

    /// <summary>What most logs hold, quickly: 2026-06-01, and perhaps 14:30:59 with a fraction and a zone.</summary>
    private static DateTime? ParseIso(ReadOnlySpan<char> cell)
    {
        if (cell is not [_, _, _, _, '-', _, _, '-', _, _, .. var time]
            || Date(100 * Pair(cell, 0) + Pair(cell, 2), Pair(cell, 5), Pair(cell, 8)) is not { } day)
        {
            return null;
        }

        if (time is not [' ' or 'T', _, _, ':', _, _, ':', _, _, ..] || time.ContainsAny('M', 'm'))
            return time.IsEmpty ? day : null;
        int seconds = 3600 * Pair(time, 1) + 60 * Pair(time, 4) + Pair(time, 7);
        return seconds is >= 0 and < 24 * 3600 ? day.AddTicks(seconds * TimeSpan.TicksPerSecond) : null;

        // What is not two digits puts any sum out of range.
        static int Pair(ReadOnlySpan<char> text, int at) =>
            char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1])
                ? 10 * (text[at] - '0') + (text[at + 1] - '0')
                : -500_000;
    }

    private static WrittenDate? ParseAny(ReadOnlySpan<char> cell)
    {
        Span<Part> parts = stackalloc Part[3];
        int count = 0, month = 0;
        TimeSpan? time = null;
        bool endsLikeYear = cell is [.., '-' or '\'' or '/', _, _];
        while (!cell.IsEmpty)
        {
            bool isComplete = count + Math.Sign(month) == 3 || parts[0].Digits == 8;
            if (char.IsAsciiDigit(cell[0]))
            {
                var part = TakeNumber(ref cell);
                if (cell is [':', ..] && time is null)
                    time = TakeTime(part.Value, ref cell);
                else if (!isComplete)
                    parts[count++] = part;
                else if (part.Digits == 6 && parts[0].Digits == 8)
                    time = new TimeSpan(0, (int)part.Value / 10000, (int)part.Value / 100 % 100, (int)part.Value % 100);
                if (isComplete)
                    break;
            }
            else if (!char.IsLetter(cell[0]))
            {
                cell = cell[1..];
            }
            else if (Words.TryGetValue(TakeWord(ref cell), out int named))
            {
                month = month == 0 && !isComplete ? named : month;
            }
            else if (time is null && !isComplete)
            {
                return null;
            }
        }

        return endsLikeYear && month > 0 && parts[..count] is [{ Digits: 2 } number]
            ? DayOrMonth(month, number)
            : Assemble(parts[..count], month, time);
    }

    /// <summary>A spreadsheet writes January 2026 as Jan-26. Only the rest of the column tells it from a day.</summary>
    private static WrittenDate DayOrMonth(int month, Part number)
    {
        var asMonth = new DateTime((int)FullYear(number), month, 1);
        return Date(AnyYear, month, number.Value) is { } day
            ? new WrittenDate(day, TimeUnit.Day) { HasYear = false, AsMonth = asMonth }
            : new WrittenDate(asMonth, TimeUnit.Month) { AsMonth = asMonth };
    }

    private static WrittenDate? Assemble(ReadOnlySpan<Part> parts, int month, TimeSpan? time)
    {
        var (dayFirst, monthFirst) = month > 0 ? Both(WithMonthName(parts, month)) : InNumbers(parts);
        bool isMonth = month > 0 ? parts is [{ Digits: 4 }] : parts.Length == 2;
        var unit = time is not null ? TimeUnit.Second : isMonth ? TimeUnit.Month : TimeUnit.Day;
        var clock = time.GetValueOrDefault();
        return (dayFirst ?? monthFirst) is null
            ? null
            : new WrittenDate(dayFirst + clock, monthFirst + clock, unit) { HasYear = parts is not [{ Digits: <= 2 }] };
    }

    private static DateTime? WithMonthName(ReadOnlySpan<Part> parts, int month) => parts switch
    {
        [{ Digits: 4 } year, var day] => Date(year.Value, month, day.Value),
        [var day, { Digits: 2 or 4 } year] => Date(FullYear(year), month, day.Value),
        [{ Digits: 4 } year] => Date(year.Value, month, 1),
        [var day] => Date(AnyYear, month, day.Value),
        _ => null,
    };

    private static (DateTime? DayFirst, DateTime? MonthFirst) InNumbers(ReadOnlySpan<Part> parts) => parts switch
    {
        [{ Digits: 4 } year, var month, var day] => Both(Date(year.Value, month.Value, day.Value)),
        [var first, var second, { Digits: 2 or 4 } year] =>
            (Date(FullYear(year), second.Value, first.Value), Date(FullYear(year), first.Value, second.Value)),
        [{ Digits: 8, Value: var all }] => Both(Date(all / 10000, all / 100 % 100, all % 100)),
        [{ Digits: 4, Next: '-' or '/' or '年' } year, var month] => Both(Date(year.Value, month.Value, 1)),
        [{ Next: '-' or '/' } month, { Digits: 4 } year] => Both(Date(year.Value, month.Value, 1)),
        _ => (null, null),
    };

    private static (DateTime?, DateTime?) Both(DateTime? date) => (date, date);

    private static long FullYear(Part year) =>
        year.Digits == 4 ? year.Value : year.Value + (year.Value < 70 ? 2000 : 1900);

    private static DateTime? Date(long year, long month, long day) =>
        year is >= 1900 and < 2300 && month is >= 1 and <= 12 && day >= 1
        && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? new DateTime((int)year, (int)month, (int)day)
            : null;

    private static TimeSpan TakeTime(long hours, ref ReadOnlySpan<char> text)
    {
        long seconds = 0;
        for (int unit = 60; unit > 0 && text is [':', ..]; unit /= 60)
        {
            text = text[1..];
            seconds += unit * (TakeNumber(ref text).Value % 60);
        }

        // What follows is a fraction of a second, a zone, AM or PM, and sometimes the year after a space.
        text = text.TrimStart(".,+-:0123456789");
        hours = text.TrimStart() switch
        {
            ['a' or 'A', 'm' or 'M' or '.', ..] => hours % 12,
            ['p' or 'P', 'm' or 'M' or '.', ..] => hours % 12 + 12,
            _ => hours % 24,
        };
        text = text is [.., ' ', '1' or '2', _, _, _] ? text[^4..] : [];
        return TimeSpan.FromSeconds(3600 * hours + seconds);
    }

    private static Part TakeNumber(ref ReadOnlySpan<char> text)
    {
        const int MostDigits = 15;
        var (value, digits) = (0L, 0);
        for (; digits < text.Length && char.IsAsciiDigit(text[digits]); digits++)
            value = digits < MostDigits ? 10 * value + (text[digits] - '0') : value;
        text = text[digits..];
        return new Part(value, digits, text.IsEmpty ? ' ' : text[0]);
    }

    private static ReadOnlySpan<char> TakeWord(scoped ref ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length && char.IsLetter(text[length]))
            length++;
        var word = text[..length];
        text = text[length..];
        return word;
    }

    /// <summary>A number in a date, how many digits it is written with, and the character after it.</summary>
    private readonly record struct Part(long Value, int Digits, char Next);
}
