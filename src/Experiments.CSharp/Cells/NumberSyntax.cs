using System.Buffers;
using System.Globalization;

namespace R2Bandit.Experiments.Cells;

/// <summary>
/// Reads numbers as spreadsheets and people write them, such as 12,400, 1.234,5, (3.50), $12 and 4.5%.
/// </summary>
internal static class NumberSyntax
{
    private const int LongestNumber = 128;
    private const int MostExactDigits = 15;

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(".,' \u2019\u00a0\u2009\u202f");

    /// <summary>
    /// The same for what nearly every cell holds, a few digits and perhaps a point, quickly; else null.
    /// </summary>
    public static WrittenNumber? ParsePlain(ReadOnlySpan<char> cell)
    {
        long digits = 0, scale = 0;
        foreach (char letter in cell)
        {
            if (char.IsAsciiDigit(letter))
                (digits, scale) = (10 * digits + (letter - '0'), 10 * scale);
            else if (letter == '.' && scale == 0)
                scale = 1;
            else
                return null;
        }

        // Both are exact as doubles, so their quotient is correctly rounded. Three places may be thousands.
        return cell.Length is 0 or > MostExactDigits || scale is 1 or 1000 ? null
            : scale == 0 ? new WrittenNumber(digits)
            : new WrittenNumber((double)digits / scale, double.NaN);
    }

    /// <summary>
    /// The value under each decimal mark, NaN where it does not fit, and the currency or percent sign.
    /// </summary>
    public static (WrittenNumber Value, char? Unit) Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length > LongestNumber)
            return (new WrittenNumber(double.NaN), null);
        Span<char> narrow = stackalloc char[cell.Length];
        for (int at = 0; at < cell.Length; at++)
            narrow[at] = CellText.Narrow(cell[at]);

        ReadOnlySpan<char> text = narrow;
        double? outerSign = TakeSign(ref text);
        char? unit = TakeUnit(ref text);
        double scale = (outerSign ?? TakeSign(ref text) ?? 1) * (unit == '%' ? 0.01 : 1);
        return (new WrittenNumber(scale * Unsigned(text, '.'), scale * Unsigned(text, ',')), unit);
    }

    private static double? TakeSign(ref ReadOnlySpan<char> text)
    {
        (double? sign, var rest) = text switch
        {
            ['(', .., ')'] => (-1, 1..^1),
            ['-', ..] => (-1, 1..),
            ['+', ..] => (1, 1..),
            [.., '-'] => (-1, ..^1),
            _ => ((double?)null, ..),
        };
        text = text[rest].Trim();
        return sign;
    }

    private static char? TakeUnit(ref ReadOnlySpan<char> text)
    {
        (char? unit, var rest) = text switch
        {
            [var first, ..] when IsCurrency(first) => (first, 1..),
            [.., var last] when last == '%' || IsCurrency(last) => (last, ..^1),
            _ => ((char?)null, ..),
        };
        text = text[rest].Trim();
        return unit;
    }

    private static bool IsCurrency(char letter) => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol;

    private static double Unsigned(ReadOnlySpan<char> text, char decimalMark)
    {
        int end = text.IndexOfAny(decimalMark, 'e', 'E') is var found and >= 0 ? found : text.Length;
        var whole = text[..end];
        var tail = text[end..];
        bool grouped = whole.ContainsAny(GroupMarks);
        if (grouped && (!HasThousandsGroups(whole) || tail.ContainsAny('e', 'E')))
            return double.NaN;

        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        foreach (char letter in whole)
        {
            if (char.IsAsciiDigit(letter))
                plain[length++] = letter;
            else if (!GroupMarks.Contains(letter))
                return double.NaN;
        }

        tail.Replace(plain[length..], decimalMark, '.');
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..(length + tail.Length)], Style, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
    }

    /// <summary>One mark between groups, and a last group of three. Indian grouping has twos before it.</summary>
    private static bool HasThousandsGroups(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAny(GroupMarks);
        if (first is < 1 or > 3 || whole[0] == '0')
            return false;
        var rest = whole[(first + 1)..];
        int length = 0;
        foreach (var range in rest.Split(whole[first]))
        {
            length = rest[range].Length;
            if (length is not (2 or 3) || rest[range].ContainsAny(GroupMarks))
                return false;
        }

        return length == 3;
    }
}
