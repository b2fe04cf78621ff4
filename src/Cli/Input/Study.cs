using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace R2Bandit.Cli.Input;

/// <summary>
/// A command line in which names stand for numbers. Each point is the same line with the numbers written in, parsed
/// anew. So a point is exactly the run that a user could have typed, and no reader of a flag knows of studies.
/// </summary>
internal sealed partial class Study
{
    /// <summary>The options that hold numbers among their text. A file's name is never filled in.</summary>
    private static readonly string[] Lists = ["--prior", "--truth", "--correlation", "--payoff", "--seen"];

    private readonly ParseResult parsed;

    // The words of the line in order: an option's name, or null for an arm; its value; and the names in that.
    private readonly (string? Option, string? Text, Variation[] Names)[] words;

    public Study(ParseResult parsed, Variation? varied, Variation? tuned)
    {
        (this.parsed, Varied, Tuned) = (parsed, varied, tuned);
        if (varied is not null && varied.Name == tuned?.Name)
            throw new BanditInputException($"{varied.Name} is both varied and tuned. Give each a name of its own.");
        Variation[] names = [.. new[] { varied, tuned }.OfType<Variation>()];
        words = names.Length == 0 ? [] : [.. parsed.CommandResult.Children.SelectMany(result => Words(result, names))];
        if (Array.Find(names, name => !words.Any(word => word.Names.Contains(name))) is { Name: var name } unused)
        {
            throw new BanditInputException(
                $"{unused.Flag}: no arm has {name} in place of a number, as beta:{name},2 does, and no policy or "
                + "option has. In a policy, a name that has a meaning there keeps it.");
        }
    }

    public Variation? Varied { get; }

    public Variation? Tuned { get; }

    /// <summary>The place of the policy whose loss is tuned: the first that has the name, or else the first.</summary>
    public int TunedPolicy => Math.Max(0, Array.FindIndex(Policies, word => word.Names.Contains(Tuned)));

    private (string? Option, string? Text, Variation[] Names)[] Policies =>
        Array.FindAll(words, word => word.Option == Flags.PolicyFlag);

    /// <summary>What a policy is called over all the points: its label, or else its text as typed.</summary>
    public string Title(int place, Policy policy) =>
        policy.Label ?? (place < Policies.Length ? Policies[place].Text! : policy.Name);

    /// <summary>The line at a value of each name. While tuning it has the tuned policy alone.</summary>
    public ParseResult At(double? varied, double? tuned, bool isTuning = false)
    {
        if (words.Length == 0)
            return parsed;
        List<string> options = [], arms = ["--"];
        int policies = 0;
        foreach (var (option, text, names) in words)
        {
            if (option == Flags.PolicyFlag && policies++ != TunedPolicy && isTuning)
                continue;
            string? filled = names.Aggregate(
                text, (sofar, name) => Fill(option, sofar!, name.Name, (name == Varied ? varied : tuned)!.Value));
            (option is null ? arms : options).Add(string.Join('=', new[] { option, filled }.OfType<string>()));
        }

        var line = parsed.RootCommandResult.Command.Parse(
            [parsed.CommandResult.Command.Name, .. options, .. arms], parsed.Configuration);
        return line.Errors is [var error, ..] ? throw new BanditInputException(error.Message) : line;
    }

    private static IEnumerable<(string?, string?, Variation[])> Words(SymbolResult result, Variation[] names)
    {
        var option = (result as OptionResult)?.Option;
        bool holdsNumbers = option is null || Lists.Contains(option.Name) || Flags.IsNumber(option);
        if (result is OptionResult { Implicit: false, Tokens: [] })
            yield return (option!.Name, null, []);
        foreach (string text in result.Tokens.Select(token => token.Value))
        {
            yield return (option?.Name, text, Array.FindAll(names, name => option?.Name == Flags.PolicyFlag
                ? IsInPolicy(text, name, names)
                : holdsNumbers && Fill(option?.Name, text, name.Name, 0) != text));
        }
    }

    /// <summary>A policy that can be read as it is has no place for the name: in nu:p, p is P(best).</summary>
    private static bool IsInPolicy(string text, Variation name, Variation[] names)
    {
        try
        {
            Policy.Parse(names.Where(other => other != name)
                .Aggregate(text, (sofar, other) => FillPolicy(sofar, other.Name, other.Values[0])));
            return false;
        }
        catch (BanditInputException)
        {
            // A policy that is wrong for another reason is refused now, since it may be where the name was meant.
            if (FillPolicy(text, name.Name, 0) == text && names.Length == 1)
                Flags.ReadPolicy(text);
            return FillPolicy(text, name.Name, 0) != text;
        }
    }

    /// <summary>Outside a policy the name stands for all of a number, with any minus sign.</summary>
    private static string Fill(string? option, string text, string name, double value) => option == Flags.PolicyFlag
        ? FillPolicy(text, name, value)
        : Regex.Replace(
            text, $@"-?(?<![\w.]){name}(?=\s*([,/]|$))",
            place => $"{(place.Value[0] == '-' ? -value : value) + 0.0:R}");

    /// <summary>In an expression a negative number needs brackets, and a last +n a point, or it counts steps.</summary>
    private static string FillPolicy(string text, string name, double value) =>
        Regex.Replace(text, $@"(?<![\w.]){name}(?![\w.]|.*=)", place =>
        {
            string number = $"{value + 0.0:R}", before = text[..place.Index];
            bool countsSteps = number.All(char.IsAsciiDigit) && before.TrimEnd().EndsWith('+')
                && text[(place.Index + name.Length)..].Trim() is "" or [')' or '+', ..];
            return !InExpression(before) ? number : value < 0 ? $"({number})" : countsSteps ? $"{number}.0" : number;
        });

    /// <summary>Whether an expression has begun, and the brackets around its policy have not closed.</summary>
    private static bool InExpression(string before) => Expression().Match(before) is { Success: true, Value: var open }
        && open.Count(letter => letter == '(') >= open.Count(letter => letter == ')');

    [GeneratedRegex(@"\b(nu|ids|index)\s*:[^=]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Expression();
}
