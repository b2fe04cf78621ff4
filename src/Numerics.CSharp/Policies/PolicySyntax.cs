using System.Globalization;

namespace R2Bandit.Policies;

/// <summary>The list of policies, which the parser, the help and the messages all read.</summary>
internal static class PolicySyntax
{
    private static readonly PolicyForm[] Table =
    [
        R2Policy.Form,
        ThompsonPolicy.Form,
        IdsPolicy.Form,
        GreedyPolicy.Form,
        EvenPolicy.Form,
        EpsilonPolicy.Form,
        TopTwoPolicy.Form,
        Ucb1Policy.Form,
        BayesUcbPolicy.Form,
        KlUcbPolicy.Form,
        KnowledgeGradientPolicy.Form,
        GittinsPolicy.Form,
        OptimalPolicy.Form,
        NearOptimalPolicy.Form,
        MutualIdsPolicy.Form,
        FormulaIdsPolicy.Form,
        IndexPolicy.Form,
        RegularizedPolicy.Form,
    ];

    private const string GuardForm = "guard:G:P";

    public static string Choices { get; } =
        $"{string.Join(", ", Table.Select(form => form.Example))}, {GuardForm}, or P+n as in ts+1";

    /// <summary>The policies that need no solving and take any arms, for a refusal to offer.</summary>
    public static string ForAnyArms => string.Join(", ", Table
        .Where(form => !form.Example.Any(char.IsUpper) && !Parse(form.Example).NeedsSolving)
        .Select(form => form.Example));

    public static Policy Parse(string text) => Parse(text, depth: 0);

    /// <summary>No policy has an equals sign in it, so a label may.</summary>
    public static (string? Label, string Name) SplitLabel(string text) => text.LastIndexOf('=') switch
    {
        < 0 => (null, text),
        var equals when text[..equals].Trim() is [_, ..] label => (label, text[(equals + 1)..].Trim()),
        _ => throw new BanditInputException($"'{text}' has an empty label. Write it as in Mine=ts+1."),
    };

    /// <summary>Brackets a text whose own trailing +n would be read as improvement steps.</summary>
    public static string Enclosed(string text) => SplitSteps(text.Trim()).Stem == text.Trim() ? text : $"({text})";

    private static Policy Parse(string text, int depth)
    {
        if (depth > 4 * Limits.Improvements)
            throw new BanditInputException("The policy's guards and steps are nested too deeply.");

        // A guard takes all that follows it, with any steps.
        if (text.Split(':', 3, StringSplitOptions.TrimEntries) is var words
            && words[0].Equals("guard", StringComparison.OrdinalIgnoreCase))
        {
            return words is [_, var number, [_, ..] inner] && Number(number) is { } weight
                ? Parse(inner, depth + 1).Guarded(weight)
                : throw new BanditInputException(
                    $"'{text}' is no guard. Write {GuardForm} with G from 0 to 1, as in guard:0.5:ids.");
        }

        var (stem, steps) = SplitSteps(text.Trim());
        if (stem is ['(', .. var enclosed, ')'])
            return Parse(enclosed, depth + 1).Improved(steps);
        string[] parts = stem.Split(':', 2, StringSplitOptions.TrimEntries);
        foreach (var form in Table)
        {
            if (form.Matches(parts) && form.Read(parts[^1]) is { } definition)
                return new Policy(definition).Improved(steps);
        }

        // Steps may also be counted one at a time, as in ts+1+1.
        return steps > 0
            ? Parse(stem, depth + 1).Improved(steps)
            : throw new BanditInputException($"Unknown policy '{text}'. The policies are {Choices}.");
    }

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>A trailing +n counts steps, after an EXPR too: a sum is written (EXPR+1) or EXPR+1.0.</summary>
    private static (string Stem, int Steps) SplitSteps(string text)
    {
        int plus = text.LastIndexOf('+');
        bool isExponent = plus >= 2 && text[plus - 1] is 'e' or 'E' && text[plus - 2] is (>= '0' and <= '9') or '.';
        return plus > 0 && !isExponent
            && int.TryParse(text.AsSpan(plus + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int steps)
            ? (text[..plus], steps)
            : (text, 0);
    }
}
