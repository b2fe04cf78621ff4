using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Tables;
using static R2Bandit.Experiments.ColumnRole;

namespace R2Bandit.Experiments.Columns;

/// <summary>Which roles a column's name fits, and what messages call each role.</summary>
internal static class ColumnRoles
{
    public static readonly ColumnRole[] All = Enum.GetValues<ColumnRole>();

    /// <summary>The columns whose names fit the role best.</summary>
    public static int[] Candidates(IEnumerable<Heading> names, ColumnRole role)
    {
        int?[] tiers = [.. names.Select(name => name.Tier(role))];
        int? best = tiers.Min();
        return [.. Enumerable.Range(0, tiers.Length).Where(column => best is not null && tiers[column] == best)];
    }

    /// <summary>0 for a name that plainly says the role, more for a vaguer one, null for any other.</summary>
    public static int? Tier(this Heading name, ColumnRole role) => role switch
    {
        Arm => Listed(name, Vocabulary.Arm),
        Reward => Listed(name, Vocabulary.Reward),
        Successes => Counted(name, Vocabulary.Successes),
        Failures => Counted(name, Vocabulary.Failures),
        Trials => Counted(name, Vocabulary.Trials),
        Mean => PlainIf(name.Mentions(Vocabulary.Mean) && !IsSe(name) && !name.Mentions(Vocabulary.Error)),
        Sd => PlainIf(name.Mentions(Vocabulary.Sd) && !IsSe(name) && !name.Mentions(Vocabulary.Error)),
        Se => PlainIf(IsSe(name)),
        Variance => PlainIf(name.Mentions(Vocabulary.Variance)),
        SumSquares => PlainIf(IsSquares(name)),
        Rate => PlainIf(IsRate(name)),
        Sum => PlainIf((name.Words.Contains("sum") || name.Mentions(Vocabulary.Income)) && !IsSquares(name)
            && !IsSe(name) && !name.Mentions(Vocabulary.Variance) && !IsRatio(name)),
    };

    public static bool Fits(this Heading name, ColumnRole role) => name.Tier(role) is not null;

    public static bool HasRole(this Heading name) => Array.Exists(All, role => name.Fits(role));

    public static string Flag(this ColumnRole role) =>
        $"--{(role == SumSquares ? "sum-squares" : role.ToString().ToLowerInvariant())}-column";

    /// <summary>The flag that gives a column the role.</summary>
    public static string Flag(this Header header, ColumnRole role, int column) =>
        $"{role.Flag()} {header.Argument(column)}";

    public static string InFull(this ColumnRole role) => role switch
    {
        Sd => "standard deviation",
        Se => "standard error",
        Sum => "total",
        SumSquares => "sum of squares",
        _ => role.ToString().ToLowerInvariant(),
    };

    private static int? PlainIf(bool fits) => fits ? 0 : null;

    private static int? Listed(Heading name, WordSet[] tiers) =>
        name.Words.Length > 0 && Array.FindIndex(tiers, name.Is) is var tier and >= 0 ? tier : null;

    private static int? Counted(Heading name, WordSet[] tiers) => IsRatio(name) ? null : Listed(name, tiers);

    private static bool IsRate(Heading name) => name.Text.Contains('%') || name.MentionsAnywhere(Vocabulary.Rate);

    private static bool IsRatio(Heading name) => IsRate(name) || name.MentionsAnywhere(Vocabulary.Average);

    private static bool IsSe(Heading name) =>
        name.Mentions(Vocabulary.Se) || (name.Mentions(Vocabulary.Error) && name.Mentions(Vocabulary.Standard));

    /// <summary>Square feet are not.</summary>
    private static bool IsSquares(Heading name) => string.Concat(name.Words) is "ss" or "sum2" or "sumx2"
        || (name.Mentions(Vocabulary.Squares)
            && (name.Words.Contains("sum") || name.Words is not [.., "ft" or "m" or "feet"]));
}
