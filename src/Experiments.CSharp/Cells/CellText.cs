using System.Runtime.CompilerServices;
using System.Text;

namespace R2Bandit.Experiments.Cells;

/// <summary>What a cell's text says, apart from the differences that nobody can see.</summary>
internal static class CellText
{
    /// <summary>Stands for a workbook's formula that has no value.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    // Each combining accent, the letters that take it, and the same letters composed with it. The tool runs without
    // the system's Unicode tables so that it reads alike everywhere, and string.Normalize then changes nothing.
    private static readonly (char Accent, string Plain, string Composed)[] Accents =
    [
        ('\u0300', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ('\u0301', "ACEINOSUYZaceinosuyz", "ÁĆÉÍŃÓŚÚÝŹáćéíńóśúýź"),
        ('\u0302', "AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
        ('\u0303', "ANOano", "ÃÑÕãñõ"),
        ('\u0308', "AEIOUaeiouy", "ÄËÏÖÜäëïöüÿ"),
        ('\u030a', "AUau", "ÅŮåů"),
        ('\u030c', "CENRSZcenrsz", "ČĚŇŘŠŽčěňřšž"),
        ('\u0327', "CScs", "ÇŞçş"),
    ];

    public static double? Binary(ReadOnlySpan<char> cell) =>
        Vocabulary.No.Contains(cell) ? 0 : Vocabulary.Yes.Contains(cell) ? 1 : null;

    public static bool IsEmpty(ReadOnlySpan<char> cell) => cell.IsEmpty || Vocabulary.Absent.Contains(cell);

    public static bool IsError(ReadOnlySpan<char> cell) =>
        cell is ['#', ..] && Vocabulary.SpreadsheetError.Contains(cell);

    /// <summary>Whether the cell is a number or a word for one, under either decimal mark.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) =>
        Binary(cell) is not null || NumberSyntax.Parse(cell).Value is not (double.NaN, double.NaN);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        !cell.IsEmpty && IsVisibleAscii(cell[0]) && IsVisibleAscii(cell[^1]) ? cell : TrimInvisible(cell);

    /// <summary>A name with one kind of space and line break, and with its accents joined to their letters.</summary>
    public static string Name(ReadOnlySpan<char> cell)
    {
        if (!cell.ContainsAnyExceptInRange(' ', '~'))
            return Trim(cell).ToString();
        var name = new StringBuilder().Append(Trim(cell));
        name.Replace("\r\n", "\n").Replace('\r', '\n').Replace('\u00a0', ' ');
        foreach (var (accent, plain, composed) in Accents)
        {
            for (int letter = 0; cell.Contains(accent) && letter < plain.Length; letter++)
                name.Replace($"{plain[letter]}{accent}", $"{composed[letter]}");
        }

        return name.ToString();
    }

    /// <summary>The same for names that differ only in case, width, spaces or a final full stop.</summary>
    public static string Folded(ReadOnlySpan<char> cell) =>
        string.Concat(Name(cell).Select(Narrow).Where(letter => letter is not (' ' or '_'))).TrimEnd('.')
            .ToUpperInvariant();

    /// <summary>Full-width forms and typographic minus signs as ASCII.</summary>
    public static char Narrow(char letter) => letter switch
    {
        '\u2212' or '\u2013' => '-',
        >= '\uff01' and <= '\uff5e' => (char)(letter - '\uff01' + '!'),
        _ => letter,
    };

    private static ReadOnlySpan<char> TrimInvisible(ReadOnlySpan<char> cell)
    {
        while (cell is [var first, ..] && IsInvisible(first))
            cell = cell[1..];
        while (cell is [.., var last] && IsInvisible(last))
            cell = cell[..^1];
        return cell;
    }

    private static bool IsVisibleAscii(char letter) => char.IsBetween(letter, '!', '~');

    // Besides spaces: the padding of fixed-width exports, DOS's end of file, and zero-width marks.
    private static bool IsInvisible(char letter) =>
        char.IsWhiteSpace(letter) || letter is '\0' or '\u001a' or '\u200b' or '\u200e' or '\u200f' or '\ufeff';
}
