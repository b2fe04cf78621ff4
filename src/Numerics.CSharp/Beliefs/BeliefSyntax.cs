using System.Globalization;

namespace R2Bandit.Beliefs;

/// <summary>Reads a belief from text, in any family's forms or as counts on top of a prior.</summary>
internal static class BeliefSyntax
{
    public static string Forms =>
        OneOf([.. Family.All.Skip(1).Append(Family.All[0]).SelectMany(family => family.Syntax.Examples)]);

    public static Belief Parse(string text, Belief prior, double noise)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (!text.Contains(':') && text.Split('/') is [var successes, var trials])
            return FromCounts(Number(successes), Number(trials), prior);
        string[] words = text.ToLowerInvariant().Split([':', ',', '='], StringSplitOptions.TrimEntries);
        foreach (var family in Family.All)
        {
            if (family.Syntax.Parse(words, noise) is { } belief)
                return belief;
        }

        throw new BanditInputException($"This is not an arm. Write {Forms}.");
    }

    /// <summary>A number, or a fraction such as 1/3.</summary>
    public static double Number(string text) =>
        text.Split('/') is [var above, var below] ? Number(above) / Number(below)
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw new BanditInputException($"'{text}' is not a finite number.");

    /// <summary>"a, b or c".</summary>
    public static string OneOf(string[] choices) => $"{string.Join(", ", choices[..^1])} or {choices[^1]}";

    private static Belief FromCounts(double successes, double trials, Belief prior)
    {
        if (!double.IsInteger(successes) || !double.IsInteger(trials) || successes < 0 || trials is < 0 or > 1e15)
            throw new BanditInputException("Successes and trials must be whole numbers from 0 to 1e15, as in 12/100.");
        return prior.Family.Rewards.Allows((long)trials, successes)
            ? prior.Observe((long)trials, successes)
            : throw BanditInputException.Because($"{successes} successes are more than {trials} trials.");
    }
}
