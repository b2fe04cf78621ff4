using System.Text.RegularExpressions;

namespace R2Bandit.Experiments.Cells;

/// <summary>How plainly a cell says that its row sums up other rows.</summary>
internal enum TotalLabel
{
    None,

    /// <summary>"All features" or "Sum insured": most likely a name.</summary>
    Faint,

    /// <summary>"All" or "Control total": a total if the numbers add up, and otherwise a name like any other.</summary>
    Possible,

    /// <summary>"Total", "Grand total" or "Total: Account".</summary>
    Plain,
}

internal static partial class TotalLabels
{
    private const string Total = Vocabulary.TotalLabel, All = Vocabulary.AllLabel;

    public static TotalLabel Of(ReadOnlySpan<char> cell) =>
        cell is [] or [>= '0' and <= '9', ..] || !Any().IsMatch(cell) ? TotalLabel.None
        : IsPlain(cell) ? TotalLabel.Plain
        : Possible().IsMatch(cell) ? TotalLabel.Possible
        : TotalLabel.Faint;

    /// <summary>Ids and dates have digits, which spares most cells the pattern.</summary>
    public static bool IsPlain(ReadOnlySpan<char> cell) =>
        cell is not [>= '0' and <= '9', ..] && (!cell.ContainsAnyInRange('0', '9') || cell.Contains(':'))
        && Plain().IsMatch(cell);

    /// <summary>"Control" for "Control total".</summary>
    public static string Remove(string name) => Any().Replace(name, "").Trim(' ', ':', '-', '(', ')');

    [GeneratedRegex($@"^\W*({Total})(( général| general| geral)?\W*$|\s?:\s)", RegexOptions.IgnoreCase)]
    private static partial Regex Plain();

    [GeneratedRegex($@"\b({Total})\b|^\W*({All})\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex Possible();

    [GeneratedRegex($@"\b({Total}|{All})\b", RegexOptions.IgnoreCase)]
    private static partial Regex Any();
}
