using System.Text.RegularExpressions;

namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>
/// The usual names of columns. Case, spaces, punctuation, bracketed units and fillers make no difference.
/// </summary>
internal static partial class ColumnNames
{
    private static readonly HashSet<string> Fillers =
        Set("total unique num number nb no of n count sum is has did name label");

    // For each role, the names that say it plainly, then those that count only when no column has a plain one.
    private static readonly Dictionary<ColumnRole, HashSet<string>[]> Tiers = new()
    {
        [ColumnRole.Arm] = Sets(
            "arm armid variant variantid variation variationid variante group groupid gruppe groupe grupo treatment "
            + "treatmentgroup treatmentarm version testgroup abgroup experimentgroup experimentvariant testvariant",
            "bucket condition assignment branch cohort option alternative action item itemid headline subjectline "
            + "creative ad adid banner caption design offer",
            "name label page landingpage campaign test"),
        [ColumnRole.Reward] = Sets(
            "reward outcome converted conversion convert click clicked success response responded result purchase "
            + "purchased bought signup signedup subscribed retained opened won revenue",
            "value score amount spend sales profit cost loss latency duration rating y"),
        [ColumnRole.Successes] = Sets(
            "successes conversions clicks purchases orders signups wins responders responses rewards opens installs "
            + "converters konversionen klicks clics conversiones",
            "events leads transactions goals"),
        [ColumnRole.Failures] = Sets("failures nonconversions losses"),
        [ColumnRole.Trials] = Sets(
            "trials visitors impressions users sessions views visits exposures participants patients samples "
            + "samplesize observations pulls n sent sends recipients besucher visiteurs visitantes",
            "count total size freq frequency pageviews attempts exposed delivered subjects customers"),
        [ColumnRole.Mean] = Sets("mean average avg mittelwert moyenne"),
        [ColumnRole.Sd] = Sets("sd std stdev stddev standarddeviation sigma"),
    };

    private static readonly HashSet<string> Identifiers = Set(
        "id uid uuid guid user userid visitor visitorid customer customerid session sessionid patient patientid "
        + "clientid deviceid subjectid participant participantid email");

    private static readonly HashSet<string> Experiments = Set("test testid experiment experimentid metric goal");

    /// <summary>The columns whose names fit the role best.</summary>
    public static int[] Candidates(IReadOnlyList<string> names, ColumnRole role)
    {
        int?[] tiers = [.. names.Select(name => Tier(name, role))];
        int? best = tiers.Min();
        return [.. Enumerable.Range(0, names.Count).Where(column => best is not null && tiers[column] == best)];
    }

    /// <summary>0 for a name that plainly says the role, more for a vaguer one, null for any other.</summary>
    public static int? Tier(string name, ColumnRole role)
    {
        string[] words = Words(name);
        // Summaries are named after their outcome, as in mean_revenue and revenue_sd.
        if (role is ColumnRole.Mean or ColumnRole.Sd && words.Any(Tiers[role][0].Contains) && !words.Any(IsError))
            return 0;
        int tier = Array.FindIndex(Tiers[role], names => Matches(words, names));
        return tier < 0 ? null : tier;
    }

    public static bool IsIdentifier(string name) => Matches(Words(name), Identifiers);

    /// <summary>Whether the column tells apart experiments or metrics, whose rows should not be added up.</summary>
    public static bool IsExperiment(string name) => Matches(Words(name), Experiments);

    public static string Flag(ColumnRole role) => $"--{role.ToString().ToLowerInvariant()}-column";

    private static bool IsError(string word) => word is "err" or "error";

    private static bool Matches(string[] words, HashSet<string> names) =>
        names.Contains(string.Concat(words))
        || names.Contains(string.Concat(words.Where(word => !Fillers.Contains(word) || IsNegation(words, word))));

    /// <summary>"No. of clicks" counts clicks, and "no clicks" does not.</summary>
    private static bool IsNegation(string[] words, string word) => word == "no" && !words.Contains("of");

    private static string[] Words(string name) => name.Contains('%')
        ? []
        : [.. Word().Matches(Unit().Replace(name, "")).Select(word => word.Value.ToLowerInvariant())];

    private static HashSet<string> Set(string names) => [.. names.Split(' ')];

    private static HashSet<string>[] Sets(params string[] tiers) => Array.ConvertAll(tiers, Set);

    [GeneratedRegex(@"(?<=\S)\s?[(\[][^()\[\]]*[)\]]$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{Lo}\d]+")]
    private static partial Regex Word();
}
