using System.Globalization;

namespace R2Bandit;

/// <summary>Reads the command line's spelling of a policy.</summary>
internal static class PolicySyntax
{
    private const string Choices = "r2, ts, ids, greedy, ucb1, gittins:0.9, optimal, nu:EXPR, or P+n as in ts+1";

    public static Policy Parse(string text)
    {
        var (stem, steps) = SplitSteps(text.Trim());
        string[] parts = stem.Split(':', 2, StringSplitOptions.TrimEntries);
        var policy = (parts[0].ToLowerInvariant(), parts.Length == 2 ? parts[1] : null) switch
        {
            ("r2", null) => Policy.R2,
            ("ts", null) => Policy.ThompsonSampling,
            ("ids", null) => Policy.Ids,
            ("greedy", null) => Policy.Greedy,
            ("ucb1", null) => Policy.Ucb1,
            ("optimal", null) => Policy.Optimal,
            ("gittins", { } number) when Number(number) is { } discount => Policy.Gittins(discount),
            ("nu", { } expression) => Policy.Regularized(expression),
            _ => throw new BanditInputException($"Unknown policy '{text}'. The policies are {Choices}."),
        };
        return policy.Improved(steps);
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
}
