using System.CommandLine;

namespace R2Bandit.Cli.Input;

/// <summary>
/// Finds a flag whose value was left out. The parser would take the next flag for it, so that --csv --minimize would
/// write a file of that name, and maximise.
/// </summary>
internal static class MissingValues
{
    /// <summary>A message on the first such flag, or null.</summary>
    public static string? Find(string[] arguments, Command command)
    {
        for (int at = 0; at + 1 < arguments.Length && arguments[at] != "--"; at++)
        {
            if (Named(arguments[at].TrimEnd('=', ':'), command) is not { Arity.MinimumNumberOfValues: > 0 } option)
                continue;
            string value = arguments[++at];
            if (LooksLikeFlag(value) || (value.StartsWith('-') && Named(value.Split('=', ':')[0], command) is not null))
            {
                return $"{option.Name} needs a value, but is followed by the flag '{value}'. "
                    + $"Write {option.Name} {option.HelpName}, or {option.Name}={value} if that is the value.";
            }
        }

        return null;
    }

    private static Option? Named(string name, Command command) =>
        command.Options.FirstOrDefault(option => option.Name == name || option.Aliases.Contains(name));

    /// <summary>A mistyped flag counts too. A negative number or an expression does not.</summary>
    private static bool LooksLikeFlag(string text) =>
        text is ['-', '-', var first, ..] && char.IsAsciiLetter(first)
        && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-');
}
