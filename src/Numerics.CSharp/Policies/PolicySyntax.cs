using System.Globalization;

namespace R2Bandit.Policies;

/// <summary>The table of policy names, which the parser, the help and the messages all read.</summary>
internal static class PolicySyntax
{
    private static readonly Entry[] Table =
    [
        new("r2", _ => Policy.R2),
        new("ts", _ => Policy.ThompsonSampling),
        new("ids", _ => Policy.Ids),
        new("greedy", _ => Policy.Greedy),
        new("ucb1", _ => Policy.Ucb1),
        new("gittins:0.9", text => Number(text) is { } discount ? Policy.Gittins(discount) : null),
        new("optimal", _ => Policy.Optimal),
        new("near-optimal", _ => Policy.NearOptimal),
        new("nu:EXPR", Policy.Regularized),
    ];

    private const string GuardForm = "guard:G:P";

    public static string Choices { get; } =
        $"{string.Join(", ", Table.Select(entry => entry.Example))}, {GuardForm}, or P+n as in ts+1";

    /// <summary>The policies that need no solving and take any arms, for a refusal to offer.</summary>
    public static string ForAnyArms => string.Join(", ", Table
        .Where(entry => !entry.Example.Any(char.IsUpper) && !Parse(entry.Example).NeedsSolving)
        .Select(entry => entry.Example));

    public static Policy Parse(string text) => Parse(text, depth: 0);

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
        var entry = Array.Find(Table, entry => entry.Matches(parts));
        if (entry?.Read(parts[^1]) is { } policy)
            return policy.Improved(steps);

        // Steps may also be counted one at a time, as in ts+1+1.
        return steps > 0
            ? Parse(stem, depth + 1).Improved(steps)
            : throw new BanditInputException($"Unknown policy '{text}'. The policies are {Choices}.");
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    /// <summary>A trailing +n counts steps, after nu:EXPR too: a sum is written nu:(EXPR+1) or nu:EXPR+1.0.</summary>
    private static (string Stem, int Steps) SplitSteps(string text)
    {
        int plus = text.LastIndexOf('+');
        bool isExponent = plus >= 2 && text[plus - 1] is 'e' or 'E' && text[plus - 2] is (>= '0' and <= '9') or '.';
        return plus > 0 && !isExponent
            && int.TryParse(text.AsSpan(plus + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int steps)
            ? (text[..plus], steps)
            : (text, 0);
    }

    /// <param name="Example">How the policy is written; capitals stand for what the user fills in.</param>
    /// <param name="Read">Makes the policy from what follows the colon; null if that is unreadable.</param>
    private sealed record Entry(string Example, Func<string, Policy?> Read)
    {
        public bool Matches(string[] parts) => Example.Split(':', 2) is var own
            && own.Length == parts.Length && own[0].Equals(parts[0], StringComparison.OrdinalIgnoreCase);
    }
}
