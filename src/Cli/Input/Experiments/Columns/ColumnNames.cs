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
            + "converters konversionen klicks clics conversiones cliques conversões",
            "events leads transactions goals linkclicks conv convs"),
        [ColumnRole.Failures] = Sets("failures nonconversions losses"),
        [ColumnRole.Trials] = Sets(
            "trials visitors impressions users sessions views visits exposures participants patients samples "
            + "samplesize observations pulls n sent sends recipients besucher visiteurs visitantes "
            + "impr imprs imps impressionen impresiones impressões impressioni vertoningen",
            "count total size freq frequency pageviews attempts exposed delivered subjects customers"),
        [ColumnRole.Mean] = Sets("mean average avg mittelwert moyenne"),
        [ColumnRole.Sd] = Sets("sd std stdev stddev standarddeviation sigma"),
    };

    private static readonly HashSet<string> People = Set(
        "user userid visitor visitorid customer customerid patient patientid clientid deviceid subjectid participant "
        + "participantid email uid userpseudoid anonymousid distinctid memberid playerid cookieid personid");

    private static readonly HashSet<string> Holders = Set(
        "user visitor customer cust patient client device subject participant member player person account household "
        + "subscriber contact student buyer shopper cookie anon anonymous profile recipient respondent");

    private static readonly HashSet<string> Keys = Set("id uuid guid hash key token");
    private static readonly HashSet<string> OtherIdentifiers = Set("id uuid guid session sessionid");

    // A user has sessions and views too, but only a total has these.
    private static readonly HashSet<string> Crowds = Set(
        "visitors impressions users participants patients recipients customers besucher visiteurs visitantes impr "
        + "imprs imps impressionen impresiones impressões impressioni vertoningen");

    // These may be what successes are out of, but may as well be something else.
    private static readonly HashSet<string> Exposures =
        Set("reach reached shown served displays displayed traffic audience imp impression loads plays seen");

    private static readonly HashSet<string> Incomes = Set("revenue sales profit gmv umsatz income earnings");
    private static readonly HashSet<string> Money =
        [.. Incomes, .. Set("amount spend spent cost costs value price budget")];
    private static readonly HashSet<string> Rates = Set("rate ratio ctr cvr cr percent percentage pct proportion");
    private static readonly HashSet<string> Totals = Set("total sum cumulative cum running");
    private static readonly HashSet<string> Errors = Set("se sem stderr stderror sterr standarderror standardfehler");
    private static readonly HashSet<string> Squares =
        Set("squares square squared sq sqr sumsq sumsquares sumofsquares ssq");

    private static readonly HashSet<string> Periods = Set(
        "date day week month quarter year hour period wave phase batch round sprint iteration timestamp datetime "
        + "timeperiod isoweek calendarweek yearweek yearmonth weekstart weekstarting weekending weekcommencing wk kw "
        + "datum woche kalenderwoche monat jour semaine mois fecha día dia semana mes 日期 日付");

    private static readonly HashSet<string> PeriodFillers = Set("id no nr idx index test experiment report reporting");

    private static readonly HashSet<string> Times =
        [.. Periods, .. Set("time ts dt ds at created epoch unix tag zeit")];

    // Dates of these are the user's own or follow from the outcome, so periods by them would distort the comparison.
    private static readonly HashSet<string> OtherDates = Set(
        "birth birthday birthdate dob born death conversion converted purchase purchased churn churned cancelled "
        + "canceled last updated modified expiry expires end ends");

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
        var (isError, isSquares) = (IsStandardError(words), IsSumOfSquares(words));
        bool? fits = role switch
        {
            ColumnRole.Se => isError,
            ColumnRole.SumSquares => isSquares,
            ColumnRole.Rate => IsRate(name),
            ColumnRole.Sum => !isSquares && !isError && !IsRate(name) && !IsAverage(name)
                && (words.Contains("sum") || words.Any(Incomes.Contains)),
            ColumnRole.Successes or ColumnRole.Failures or ColumnRole.Trials
                when IsRate(name) || IsAverage(name) => false,
            // Summaries are named after their outcome, as in mean_revenue and revenue_sd.
            ColumnRole.Mean or ColumnRole.Sd when words.Any(Tiers[role][0].Contains) => !isError && !words.Any(IsError),
            _ => null,
        };
        int tier = fits is null ? Array.FindIndex(Tiers[role], names => Matches(words, names)) : fits.Value ? 0 : -1;
        return tier < 0 ? null : tier;
    }

    public static bool HasRole(string name) => Enum.GetValues<ColumnRole>().Any(role => Tier(name, role) is not null);

    public static bool IsIdentifier(string name) => IsPerson(name) || Matches(Words(name), OtherIdentifiers);

    public static bool IsPerson(string name) => Matches(Words(name), People);

    /// <summary>Such as account_id or fullVisitorId. It is too vague to decide what the other columns hold.</summary>
    public static bool MayBePerson(string name) =>
        Words(name) is [.., var holder, var key] && Holders.Contains(holder) && Keys.Contains(key);

    public static bool CountsPeople(string name) => Matches(Words(name), Crowds);

    public static bool IsExposure(string name) => Matches(Words(name), Exposures);

    public static bool IsMoney(string name) => Words(name).Any(Money.Contains);

    public static bool IsIncome(string name) => Words(name).Any(Incomes.Contains) && !IsAverage(name);

    public static bool IsTotal(string name) => Words(name).Any(Totals.Contains);

    public static bool IsVariance(string name) => Words(name).Any(word => word is "var" or "variance");

    public static bool IsPercentage(string name) =>
        name.Contains('%') || AllWords(name).Any(word => word is "percent" or "percentage" or "pct");

    public static bool IsPeriod(string name) =>
        Matches(Array.FindAll(Words(name), word => !PeriodFillers.Contains(word)), Periods);

    public static bool MentionsTime(string name) => Words(name).Any(Times.Contains);

    public static bool IsOtherDate(string name) =>
        !IsPeriod(name) && Words(name).Any(OtherDates.Contains) && !Words(name).Contains("week");

    /// <summary>Whether the column tells apart experiments or metrics, whose rows should not be added up.</summary>
    public static bool IsExperiment(string name) => Matches(Words(name), Experiments);

    public static string Flag(ColumnRole role) =>
        $"--{(role == ColumnRole.SumSquares ? "sum-squares" : InShort(role))}-column";

    public static string InShort(ColumnRole role) =>
        role == ColumnRole.SumSquares ? "sum of squares" : role.ToString().ToLowerInvariant();

    public static string InFull(ColumnRole role) => role switch
    {
        ColumnRole.Sd => "standard deviation",
        ColumnRole.Se => "standard error",
        ColumnRole.Sum => "total",
        _ => InShort(role),
    };

    private static bool IsRate(string name) => name.Contains('%') || AllWords(name).Any(Rates.Contains);

    private static bool IsAverage(string name) =>
        AllWords(name).Any(word => word is "per" or "avg" or "average" or "mean");

    private static bool IsStandardError(string[] words) =>
        words.Any(Errors.Contains) || (words.Any(IsError) && words.Any(word => word is "std" or "standard" or "st"));

    /// <summary>Square feet are not.</summary>
    private static bool IsSumOfSquares(string[] words) => string.Concat(words) is "ss" or "sum2" or "sumx2"
        || (words.Any(Squares.Contains) && (words.Contains("sum") || words is not [.., "ft" or "m" or "feet"]));

    private static bool IsError(string word) => word is "err" or "error";

    private static bool Matches(string[] words, HashSet<string> names) =>
        names.Contains(string.Concat(words))
        || names.Contains(string.Concat(words.Where(word => !Fillers.Contains(word) || IsNegation(words, word))));

    /// <summary>"No. of clicks" counts clicks, and "no clicks" does not.</summary>
    private static bool IsNegation(string[] words, string word) => word == "no" && !words.Contains("of");

    private static string[] Words(string name) => name.Contains('%') ? [] : AllWords(Unit().Replace(name, ""));

    /// <summary>With those in brackets.</summary>
    private static string[] AllWords(string name) =>
        [.. Word().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    private static HashSet<string> Set(string names) => [.. names.Split(' ')];

    private static HashSet<string>[] Sets(params string[] tiers) => Array.ConvertAll(tiers, Set);

    [GeneratedRegex(@"(?<=\S)\s?[(\[][^()\[\]]*[)\]]$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[\p{Lo}\d]+")]
    private static partial Regex Word();
}
