using System.Text;

namespace R2Bandit.Cli.Text;

/// <summary>Keeps users' text from steering the terminal: control characters are shown, not obeyed.</summary>
internal static class PlainText
{
    /// <summary>The text on one line.</summary>
    public static string Line(string text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            _ = letter switch
            {
                '\n' => shown.Append("\\n"),
                '\r' => shown.Append("\\r"),
                '\t' => shown.Append("\\t"),
                _ when char.IsControl(letter) || ReordersText(letter) => shown.Append($"\\u{(int)letter:x4}".AsSpan()),
                _ => shown.Append(letter),
            };
        }

        return shown.ToString();
    }

    /// <summary>The text with its own line breaks.</summary>
    public static string Lines(string text) => string.Join('\n', Array.ConvertAll(text.Split('\n'), Line));

    private static bool ReordersText(char letter) =>
        letter is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
