using System.Text.RegularExpressions;

namespace R2Bandit.Experiments.Cells;

/// <summary>
/// A column's name as words. Case, spaces, punctuation, a bracketed unit and fillers make no difference.
/// </summary>
internal sealed partial class Heading
{
    private readonly string joined;
    private readonly string withoutFillers;

    public Heading(string text)
    {
        Text = text;
        AllWords = text.Any(char.IsLetter) ? Split(text) : [];
        Words = text.Contains('%') ? [] : text is [.., ')' or ']'] ? Split(Unit().Replace(text, "")) : AllWords;
        joined = string.Concat(Words);
        withoutFillers = WithoutFillers(Words);
    }

    public static Heading None { get; } = new("");

    public string Text { get; }

    public string[] Words { get; }

    /// <summary>With those in brackets.</summary>
    public string[] AllWords { get; }

    public bool IsPeriod =>
        Array.FindAll(Words, word => !Vocabulary.PeriodFiller.Contains(word)) is [_, ..] words
        && (Vocabulary.Period.Contains(string.Concat(words)) || Vocabulary.Period.Contains(WithoutFillers(words)));

    public bool IsPercentage => Text.Contains('%') || MentionsAnywhere(Vocabulary.Percent);

    public bool Is(WordSet names) => names.Contains(joined) || names.Contains(withoutFillers);

    public bool Mentions(WordSet words) => Array.Exists(Words, word => words.Contains(word));

    public bool MentionsAnywhere(WordSet words) => Array.Exists(AllWords, word => words.Contains(word));

    /// <summary>"No. of clicks" counts clicks, and "no clicks" does not.</summary>
    private static string WithoutFillers(string[] words) => string.Concat(
        words.Where(word => !Vocabulary.Filler.Contains(word) || (word == "no" && !words.Contains("of"))));

    private static string[] Split(string text) =>
        [.. Word().Matches(text).Select(word => word.Value.ToLowerInvariant())];

    [GeneratedRegex(@"(?<=\S)\s?[(\[][^()\[\]]*[)\]]$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{Lo}\d]+")]
    private static partial Regex Word();
}
