using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments.Notes;

/// <summary>The parts of a refusal.</summary>
internal static class Message
{
    private const int LongestQuote = 60;

    /// <summary>A user's text in quotes, on one line, and short whatever it holds.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"'{Shorten(text, LongestQuote).ReplaceLineEndings("\\n")}'";

    public static string Shorten(ReadOnlySpan<char> text, int most) => text.Length <= most
        ? text.ToString()
        : string.Concat(text[..(most - (char.IsLowSurrogate(text[most - 1]) ? 2 : 1))], "…");

    public static string QuoteAll(IEnumerable<string> texts, int most = 20) =>
        string.Join(", ", texts.Take(most).Select(text => Quote(text)))
        + (texts.Count() - most is var others and > 0 ? $" and {others} more" : "");

    public static BanditInputException AtLine(long line, string problem) => new($"line {line}: {problem}");

    /// <summary>A cell that holds a spreadsheet's error, where a value is needed.</summary>
    public static BanditInputException OfError(long line, ReadOnlySpan<char> cell, string column) => AtLine(
        line,
        cell is CellText.Uncalculated
            ? $"the cell in column {column} is a formula that was never calculated. Open the workbook in a "
                + "spreadsheet program, and save it again."
            : $"column {column} holds the spreadsheet error {Quote(cell)}. Correct the cell, or delete the row.");

    public static BanditInputException Choice(string cause, IEnumerable<string> choices) =>
        new($"{cause} Choose:{string.Concat(choices.Select(choice => $"\n  {choice}"))}");
}
