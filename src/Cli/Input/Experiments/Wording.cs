using R2Bandit.Cli.Output;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>Pieces of messages that stay short whatever the file holds.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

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

    public static BanditInputException AtLine(long line, string problem) => new($"line {line}: {problem}");
}
