using System.Globalization;
using System.Text;
using OxyPlot;

namespace R2Bandit.Cli.Output.Charts;

/// <summary>Measures and fits text without any font, so a chart has the same bytes on every machine.</summary>
internal static class ChartText
{
    /// <summary>Faces that share Helvetica's widths.</summary>
    public const string FontFamily = "Helvetica, Arial, 'Liberation Sans', sans-serif";

    /// <summary>Invisible, and dropped on output. It keeps OxyPlot from reading ^{…} and _{…} as markup.</summary>
    public const string MarkupBreak = "\u2060";

    public static double Width(string text, double size, bool bold = false)
    {
        PortableDocumentFont font = StandardFonts.Helvetica.GetFont(bold, italic: false);
        double ems = 0;
        foreach (Rune rune in text.EnumerateRunes())
            ems += Ems(rune, font);

        return ems * size;
    }

    /// <summary>The text on one line, its middle cut out if too wide: names often differ only at the end.</summary>
    public static string Shorten(string text, double size, double room)
    {
        string[] letters = Letters(Printable(text));
        string fitted = string.Concat(letters);
        for (int kept = Math.Min(letters.Length, (int)room) / 2; kept >= 0 && Width(fitted, size) > room; kept--)
            fitted = $"{string.Concat(letters[..kept])}…{string.Concat(letters[^kept..])}";

        return fitted;
    }

    /// <summary>Breaks a heading at spaces.</summary>
    public static List<string> Wrap(string text, double size, double room, bool bold)
    {
        List<string> lines = [];
        foreach (string word in Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size, bold) <= room)
                lines[^1] += $" {word}";
            else
                lines.Add(Shorten(word, size, 0.85 * room));
        }

        return lines;
    }

    public static string Literal(string text) => text.Replace("{", MarkupBreak + "{", StringComparison.Ordinal);

    /// <summary>Turns line breaks, and whatever XML cannot hold, into spaces.</summary>
    public static string Printable(string text) => string.Concat(
        text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new(' ') : rune));

    private static string[] Letters(string text)
    {
        var info = new StringInfo(text);
        return [.. Enumerable.Range(0, info.LengthInTextElements).Select(at => info.SubstringByTextElements(at, 1))];
    }

    // Outside ASCII the widths are generous guesses, since a gap does less harm than an overlap.
    private static double Ems(Rune rune, PortableDocumentFont font) => rune switch
    {
        { Value: >= ' ' and <= '~' } => font.Widths[rune.Value - font.FirstChar] / 1000.0,
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format => 0,
        { Value: >= 0x1F000 } => 1.3,
        { Value: >= 0x2300 or '…' or '—' } => 1,
        _ => Rune.IsUpper(rune) ? 0.85 : 0.65,
    };
}
