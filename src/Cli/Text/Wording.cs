namespace R2Bandit.Cli.Text;

/// <summary>Quotations, numbers and lists as messages and reports write them.</summary>
internal static class Wording
{
    public static string OutOfMemory =>
        $"The data do not fit in the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} MiB of memory at hand.";

    private const int LongestQuote = 60;

    /// <summary>A user's text in quotes, on one line, and short whatever it holds.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"'{PlainText.Line(Shorten(text, LongestQuote))}'";

    public static string Shorten(ReadOnlySpan<char> text, int most) => text.Length <= most
        ? text.ToString()
        : $"{text[..(char.IsLowSurrogate(text[most - 1]) ? most - 2 : most - 1)]}…";

    public static string QuoteAll(IEnumerable<string> texts, int most = 20)
    {
        string[] all = [.. texts];
        string others = all.Length > most ? $" and {all.Length - most} more" : "";
        return string.Join(", ", all.Take(most).Select(text => Quote(text))) + others;
    }

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a", "a and b", or "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [.. var others, var last] when others.Length > 0 => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    /// <summary>Five significant digits.</summary>
    public static string Number(double value) =>
        Minus(Math.Abs(value) is > 0 and < 1e-4 ? $"{value:0.#e0}" : $"{value + 0.0:g5}");

    /// <summary>Three significant digits, with no exponent for everyday sizes.</summary>
    public static string ThreeDigits(double value) => Math.Abs(value) is >= 999.5 and < 1e9
        ? $"{double.Parse($"{value:g3}", provider: null):0}"
        : $"{value:g3}";

    public static string Percent(double fraction) => Minus(Math.Abs(fraction) is > 0 and < 0.01
        ? $"{100 * fraction:g2}%"
        : $"{100 * fraction:0.0}%");

    /// <summary>The number with a typographic minus sign.</summary>
    public static string Minus(string number) => number.Replace('-', '−');

    /// <summary>A policy's name as the paper prints it.</summary>
    public static string PaperName(Policy policy) => policy.Name.ToUpperInvariant();

    public static BanditInputException AtLine(long line, string problem) => new($"line {line}: {problem}");
}
