using System.Collections.Frozen;

namespace R2Bandit.Experiments.Cells;

/// <summary>Words that mean one thing, in any letter case.</summary>
internal sealed class WordSet(string words)
{
    private readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> lookup =
        words.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static implicit operator WordSet(string words) => new(words);

    public bool Contains(ReadOnlySpan<char> word) => lookup.Contains(word);
}

/// <summary>
/// The words that the reader knows in headers and in cells. A header of several words is listed without its spaces.
/// </summary>
internal static class Vocabulary
{
    // For each role: the names that say it plainly, then those that count only when no column has a plainer one.
    public static readonly WordSet[]
        Arm =
        [
            "arm armid variant variantid variation variationid variante group groupid gruppe groupe grupo treatment "
            + "treatmentgroup treatmentarm version testgroup abgroup experimentgroup experimentvariant testvariant",
            "bucket condition assignment branch cohort option alternative action item itemid headline subjectline "
            + "creative ad adid banner caption design offer",
            "name label page landingpage campaign test",
        ],
        Reward =
        [
            "reward outcome converted conversion convert click clicked success response responded result purchase "
            + "purchased bought signup signedup subscribed retained opened won revenue",
            "value score amount spend sales profit cost loss latency duration rating y",
        ],
        Successes =
        [
            "successes conversions clicks purchases orders signups wins responders responses rewards opens installs "
            + "converters konversionen klicks clics conversiones cliques conversões",
            "events leads transactions goals linkclicks conv convs",
        ],
        Failures = ["failures nonconversions losses"],
        Trials =
        [
            $"{CrowdWords} trials sessions views visits exposures samples samplesize observations pulls n sent sends",
            "count total size freq frequency pageviews attempts exposed delivered subjects customers",
        ];

    // Words within a header, as in revenue_sd.
    public static readonly WordSet
        Filler = "total unique num number nb no of n count sum is has did name label",
        Mean = "mean average avg mittelwert moyenne",
        Average = "per avg average mean",
        Sd = "sd std stdev stddev standarddeviation sigma",
        Se = "se sem stderr stderror sterr standarderror standardfehler",
        Standard = "std standard st",
        Error = "err error",
        Variance = "var variance varianz varianza",
        Squares = "squares square squared sq sqr sumsq sumsquares sumofsquares ssq",
        Rate = "rate ratio ctr cvr cr percent percentage pct proportion",
        Percent = "percent percentage pct",
        Income = IncomeWords,
        Money = $"{IncomeWords} amount spend spent cost costs value price budget",
        Total = "total sum cumulative cum running",
        LowerIsBetter = "latency delay lag wait ttfb lcp ms milliseconds cost costs cpa cpc loss error errors crash "
            + "crashes crashed churn churned bounce bounces bounced unsubscribes unsubscribed refund refunds refunded "
            + "complaints cancellations cancelled canceled defects died death deaths mortality",
        Time = $"{PeriodWords} time ts dt ds at created epoch unix tag zeit",
        PeriodFiller = "id no nr idx index test experiment report reporting",
        // Dates of these are the user's own or follow from the outcome, so they are no periods.
        OtherDate = "birth birthday birthdate dob born death conversion converted purchase purchased churn churned "
            + "cancelled canceled last updated modified expiry expires end ends",
        Segment = "segment stratum strata device platform os browser mobile desktop country region market city state "
            + "store site center centre hospital school channel source medium gender sex tier new returning",
        Holder = "user visitor customer cust patient client device subject participant member player person account "
            + "household subscriber contact student buyer shopper cookie anon anonymous profile recipient respondent",
        Key = "id uuid guid hash key token";

    // Whole headers.
    public static readonly WordSet
        Person = PersonWords,
        Identifier = $"{PersonWords} id uuid guid session sessionid",
        // A user has sessions and views too, but only a total has these.
        Crowd = $"{CrowdWords} customers",
        // These may be what successes are out of, but may as well be something else.
        Exposure = "reach reached shown served displays displayed traffic audience imp impression loads plays seen",
        Period = PeriodWords,
        TestOrEvent = "test testid experiment experimentid metric measure kpi goal event eventtype eventaction "
            + "conversionaction conversiontype funnelstep";

    // Whole cells. NaN is not among the absent values: it is what a failed calculation leaves, and is refused.
    public static readonly WordSet
        Yes = "true yes t y success wahr ja vrai oui verdadero sí si vero sim",
        No = "false no f n failure falsch nein faux non falso não nee",
        Unavailable = "na n/a <na>",
        Absent = @"na n/a <na> null \n --",
        // In place of an arm, without its spaces. A bare "none" or "other" is often a real arm.
        Placeholder = @"na n/a <na> null <null> \n nan nil undefined unknown unassigned notset notassigned (notset) "
            + "(none) (null) (blank) (empty) (other) (unknown) (missing) (notprovided) (unassigned) (novalue)",
        SpreadsheetError = "#N/A #NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #GETTING_DATA #SPILL! #CALC! #FIELD! "
            + "#BLOCKED! #CONNECT! #BUSY! #UNKNOWN! #PYTHON! #TIMEOUT! #EXTERNAL! #ERROR! #NV #WERT! #BEZUG! #N/D "
            + $"#VALEUR! {CellText.Uncalculated}";

    // Parts of cells, as regular expressions.
    public const string
        TotalLabel = "(grand |sub-? ?)?totals?|totale|totaal|gesamt(summe|ergebnis)?|summe|итого|всего|合计|总计|合計",
        AllLabel = "all|overall|sum|average|mean|combined|alle|tous|todos",
        Footnote = @"^([#*©]|(source|notes?)\s*:|(generated|exported|downloaded)\b)",
        Remark = @"\b(draft|confidential|preliminary|internal|as of|updated|end of)\b",
        RowNumber = @"^(|#|id|no\.?|nr\.?|row|index|obs|observation|trial|unnamed: \d+)$";

    private const string
        CrowdWords = "visitors impressions users participants patients recipients besucher visiteurs visitantes impr "
            + "imprs imps impressionen impresiones impressões impressioni vertoningen",
        PersonWords = "user userid visitor visitorid customer customerid patient patientid clientid deviceid subjectid "
            + "participant participantid email uid userpseudoid anonymousid distinctid memberid playerid cookieid "
            + "personid",
        IncomeWords = "revenue sales profit gmv umsatz income earnings",
        PeriodWords = "date day week month quarter year hour period wave phase batch round sprint iteration timestamp "
            + "datetime timeperiod isoweek calendarweek yearweek yearmonth weekstart weekstarting weekending "
            + "weekcommencing wk kw datum woche kalenderwoche monat jour semaine mois fecha día dia semana mes 日期 日付";
}
