namespace R2Bandit.Cli.Reproduction;

/// <summary>Numbers and lists as the report's sentences write them.</summary>
internal static class Words
{
    /// <summary>Five significant digits.</summary>
    public static string Number(double value) =>
        Minus(Math.Abs(value) is > 0 and < 1e-4 ? $"{value:0.#e0}" : $"{value + 0.0:g5}");

    public static string Percent(double share) => Minus(Math.Abs(share) is > 0 and < 0.01
        ? $"{100 * share:g2}%"
        : $"{100 * share:0.0}%");

    public static string Counted(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a", "a and b", or "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [.. var others, var last] when others.Length > 0 => $"{string.Join(", ", others)} and {last}",
        var few => string.Concat(few),
    };

    /// <summary>A policy's name as the paper prints it.</summary>
    public static string Name(Policy policy) => policy.Name.ToUpperInvariant();

    public static string Minus(string number) => number.Replace('-', '−');
}
