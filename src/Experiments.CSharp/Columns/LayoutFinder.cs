using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;
using static R2Bandit.Experiments.ColumnRole;

namespace R2Bandit.Experiments.Columns;

/// <summary>Gives the columns their roles: first as the flags say, then by their names.</summary>
/// <param name="header">The table's header.</param>
/// <param name="names">The names to go by: the header's own, or those of one arm's columns.</param>
/// <param name="options">The flags.</param>
internal sealed class LayoutFinder(Header header, Heading[] names, ReadingOptions options)
{
    private const string IfObservations = " if each row is one observation";

    private readonly Dictionary<ColumnRole, int> chosen = options.Columns.ToDictionary(
        choice => choice.Key, choice => header.Column(choice.Value, choice.Key.Flag()));

    private IEnumerable<int> Columns => header.Columns;

    private bool HasSpread => Has(Sd) || Has(Se) || Has(Variance);

    private bool HasIds => options.Unit is not null || header.Headings.Any(name => name.Is(Vocabulary.Identifier));

    private bool ArmsRepeat => chosen.TryGetValue(Arm, out int arm)
        ? header.Sample(arm).CountBy(name => name).Any(name => name.Value > 1)
        : header.Below.Count > 1;

    /// <param name="fixedArm">The arm of every row, or null if a column names it.</param>
    public Layout Find(string? fixedArm)
    {
        if (fixedArm is null)
            chosen[Arm] = Only(Arm);
        var roles = Given(Reward, Successes, Rate, Mean, Sum) switch
        {
            [Reward] => chosen.ContainsKey(Trials) ? [Reward, Trials] : [Reward],
            [Successes] => SuccessTotals(),
            [Rate] => [Rate, Trials],
            [var outcome] => NumericTotals(outcome),
            [] => ByNames(),
            var several => throw new BanditInputException(
                $"{string.Join(" and ", several.Select(ColumnRoles.Flag))} each name the outcome. Give one of them."),
        };
        if (chosen.Keys.Except([Arm, .. roles]).ToArray() is [var unused, ..])
            throw new BanditInputException($"{unused.Flag()} does not go with {roles[0].Flag()}.");
        roles = fixedArm is null ? [Arm, .. roles] : roles;
        var layout = new Layout(header, fixedArm, Array.ConvertAll(roles, role => (role, chosen[role] = Only(role))));
        return layout.Outcome == Successes ? WithFractions(layout) : layout;
    }

    /// <summary>
    /// "Conversions" may have fractions, where ads share the credit. Under "conversion", they are a rate.
    /// </summary>
    private Layout WithFractions(Layout layout)
    {
        int column = layout[Successes];
        bool mayHave = layout.Has(Trials) && !names[column].Fits(Rate)
            && (options.Columns.ContainsKey(Successes) || names[column].Fits(Successes));
        return layout with { AllowsFractions = mayHave };
    }

    private ColumnRole[] Given(params ColumnRole[] roles) => Array.FindAll(roles, chosen.ContainsKey);

    private ColumnRole[] SuccessTotals() =>
        chosen.ContainsKey(Failures) || (!Has(Trials) && Has(Failures)) ? [Successes, Failures] : [Successes, Trials];

    private ColumnRole[] NumericTotals(ColumnRole outcome)
    {
        ColumnRole[] spreads = outcome == Sum ? [SumSquares, Sd, Se, Variance] : [Sd, Se, SumSquares, Variance];
        return (Given(spreads) is [_, ..] given ? given : Array.FindAll(spreads, Has)) switch
        {
            [var spread, ..] => [outcome, spread, Trials],
            [] when outcome == Sum => [Sum, Trials],
            [] => throw new BanditInputException(
                "No column has a usual name for the sd that goes with the mean. Name it with --sd-column, or "
                + $"use --se-column or --variance-column. {header.Listing()}"),
        };
    }

    private ColumnRole[] ByNames()
    {
        bool hasCounts = Has(Trials) || Has(Failures);
        bool hasSums = Has(Trials) && Has(Sum) && Has(SumSquares);
        if (Given(Sd, Se, SumSquares, Variance) is [var spread, ..])
            return NumericTotals(spread == SumSquares && (Has(Sum) || !Has(Mean)) ? Sum : Mean);
        if (Has(Mean) && !Has(Successes) && (HasSpread || !(Has(Reward) || hasSums)))
            return NumericTotals(Mean);
        if (Has(Mean) && Has(Sd))
            throw Choice("outcome", [.. Options(Successes), .. Options(Mean)]);
        if (hasCounts && Has(Successes))
            return SuccessTotals();
        if (hasSums)
            return NumericTotals(Sum);

        // Without trials beside it, "clicks" is each user's own outcome.
        int[] rewards = [.. Plain(Reward).Union(Plain(Successes))];
        rewards = rewards.Length > 0 ? rewards : [.. Candidates(Reward).Union(Candidates(Successes))];
        bool isTotals = hasCounts && (chosen.ContainsKey(Trials) || !HasIds);
        return rewards switch
        {
            [] => WithoutUsualOutcome(isTotals),
            [var only] => isTotals ? BesideCounts(only) : WithoutCounts(only),
            _ when isTotals =>
                throw Choice("outcome", rewards.Order().Select(column => Option(AsTotal(column), column))),
            _ => throw ChoiceOfRewards(rewards),
        };
    }

    private ColumnRole[] WithoutUsualOutcome(bool isTotals)
    {
        int[] Worded(double value) =>
            [.. Columns.Where(column => names[column].Text is [_, _, ..] word && CellText.Binary(word) == value)];
        if (Worded(1) is [var yes] && Worded(0) is [var no] && !chosen.ContainsValue(yes) && !chosen.ContainsValue(no))
        {
            chosen[Failures] = no;
            return Choose(yes, Successes, Failures);
        }

        if (isTotals && Candidates(Sum) is [var sum] && !Has(Sd) && !Has(Se))
            return Choose(sum, NumericTotals(Sum));
        if (isTotals && Has(Rate))
            throw Choice("outcome", Options(Rate), "No column counts the successes, but a rate can stand for them.");
        string[] binary =
        [
            .. names.Select(name => name.Text).Where((name, column) => name.Length > 0 && !chosen.ContainsValue(column)
                && Values(column).All(IsBinary) && Values(column).Distinct().Count() > 1),
        ];
        throw new BanditInputException(
            "No column has a usual name for the outcome. Name it with --reward-column if each row is one observation; "
            + $"for totals, with --successes-column or --sum-column, and --trials-column. {header.Listing()}"
            + (binary.Length > 0 ? $" Yes/no outcomes are in {Message.QuoteAll(binary)}." : ""));
    }

    /// <summary>
    /// "clicks" is a total even without usual trials, if the rows are days and a column could count them.
    /// </summary>
    private ColumnRole[] WithoutCounts(int outcome)
    {
        if (TotalsOptions(outcome) is not [_, ..] totals)
            return Choose(outcome, Reward);
        string cause = $"{header.Quote(outcome)} looks like a total, but no column has a usual name for its trials.";
        throw Choice(
            "trials",
            ArmsRepeat && !RowsArePeriods() ? [.. totals, Option(Reward, outcome) + IfObservations] : totals,
            $"{cause} {header.Listing()}");
    }

    private BanditInputException ChoiceOfRewards(int[] rewards)
    {
        string[] totals = [.. rewards.Order().SelectMany(TotalsOptions)];
        var observations = rewards.Order().Select(column => Option(Reward, column) + IfObservations);
        return Choice("outcome", totals.Length > 0 ? totals : observations);
    }

    /// <summary>
    /// The flags that would read the column as successes, out of each column that could be its trials.
    /// </summary>
    private string[] TotalsOptions(int outcome)
    {
        if (HasIds || !names[outcome].Fits(Successes))
            return [];
        bool areTotals = !ArmsRepeat || RowsArePeriods();
        return
        [
            .. Columns.Where(column => column != outcome && !chosen.ContainsValue(column))
                .Where(column => !names[column].Mentions(Vocabulary.Money))
                .Where(column => areTotals || names[column].Is(Vocabulary.Exposure))
                .Where(column => !PeriodColumns.TellsTime(header, column) && Exceeds(column))
                .Select(column => $"{Option(Successes, outcome)} {Option(Trials, column)}"),
        ];

        bool Exceeds(int column) => header.Numbers(column).Zip(header.Numbers(outcome))
            .Where(pair => pair.Second is not null).ToArray() is [_, ..] pairs
            && pairs.All(pair => pair.First is { } trials && double.IsInteger(trials) && trials >= pair.Second)
            && pairs.Any(pair => pair.First > Math.Max(1, pair.Second!.Value));
    }

    /// <summary>Whether the arms share dates, and none has a date twice.</summary>
    private bool RowsArePeriods() => Columns.Any(column =>
    {
        int arm = chosen.GetValueOrDefault(Arm, column);
        var keys = header.Below.Where(row => row.Length > Math.Max(arm, column) && row[column].Length > 0)
            .Select(row => (Arm: row[arm], Period: row[column])).ToArray();
        return PeriodColumns.TellsTime(header, column) && keys.Distinct().Count() == keys.Length
            && (arm == column || 3 * keys.DistinctBy(key => key.Period).Count() <= 2 * keys.Length);
    });

    /// <summary>
    /// "converted" beside "visitors" is a total, unless its values say that it may be one user's outcome.
    /// </summary>
    private ColumnRole[] BesideCounts(int outcome)
    {
        bool countsAreOne = Candidates(Trials) is [var trials] && Values(trials).All(cell => cell == "1");
        if (countsAreOne && !chosen.ContainsKey(Trials))
            return Choose(outcome, Reward);
        int counts = Candidates(Trials).Concat(Candidates(Failures)).First();
        bool mayBeObservations = ArmsRepeat && Values(outcome).All(IsBinary)
            && !chosen.ContainsKey(Trials) && !Has(Failures);
        bool isFrequencyTable = Values(outcome).Any(cell => CellText.Binary(cell) is not null);
        var asTotal = AsTotal(outcome);
        if (asTotal == Successes && !mayBeObservations && !isFrequencyTable)
            return Choose(outcome, SuccessTotals());
        bool countsPeople = names[counts].Is(Vocabulary.Crowd) || chosen.ContainsKey(Trials) || RowsArePeriods();
        bool isIncome =
            names[outcome].Mentions(Vocabulary.Income) && !names[outcome].MentionsAnywhere(Vocabulary.Average);
        if (asTotal == Sum && isIncome && countsPeople && !HasSpread && !mayBeObservations)
            return Choose(outcome, Sum, Trials);

        string?[] readings =
        [
            ArmsRepeat && !HasSpread ? Option(Reward, outcome) + IfObservations : null,
            ArmsRepeat && !HasSpread && !(asTotal == Sum && countsPeople)
                ? $"{Option(Reward, outcome)} {Option(Trials, counts)} if a row counts equal observations"
                : null,
            isFrequencyTable ? null : $"{Option(asTotal, outcome)} {Option(Trials, counts)} if it is the row's total",
            HasSpread && !names[outcome].Mentions(Vocabulary.Total)
                ? $"{Option(Mean, outcome)} if it is the row's mean"
                : null,
        ];
        throw Choice(
            "outcome",
            readings.OfType<string>().DefaultIfEmpty($"{Option(Reward, outcome)} {Option(Trials, counts)}"),
            $"The column {header.Quote(outcome)} beside {header.Quote(counts)} can be read in more than one way.");
    }

    private ColumnRole AsTotal(int outcome) =>
        names[outcome].Tier(Reward) > 0 || names[outcome].Mentions(Vocabulary.Money) ? Sum : Successes;

    private static bool IsBinary(string cell) => cell is "0" or "1" || CellText.Binary(cell) is not null;

    private IEnumerable<string> Values(int column) => header.Sample(column).Where(cell => CellText.IsValue(cell));

    private ColumnRole[] Choose(int outcome, params ColumnRole[] roles)
    {
        chosen[roles[0]] = outcome;
        return roles;
    }

    private bool Has(ColumnRole role) => Candidates(role).Length > 0;

    private int[] Candidates(ColumnRole role) => chosen.TryGetValue(role, out int column)
        ? [column]
        : ColumnRoles.Candidates(names.Select((name, at) => chosen.ContainsValue(at) ? Heading.None : name), role);

    private IEnumerable<int> Plain(ColumnRole role) => Candidates(role).Where(column => names[column].Tier(role) == 0);

    private string Option(ColumnRole role, int column) => header.Flag(role, column);

    private IEnumerable<string> Options(ColumnRole role) => Candidates(role).Select(column => Option(role, column));

    private int Only(ColumnRole role) => Candidates(role) switch
    {
        [var only] => only,
        [] => throw new BanditInputException(
            $"No column has a usual name for the {role.InFull()}. Name it with {role.Flag()}. {header.Listing()}"),
        _ => throw Choice(role.InFull(), Options(role)),
    };

    private static BanditInputException Choice(string what, IEnumerable<string> options, string? cause = null) =>
        Message.Choice(cause ?? $"More than one column could hold the {what}.", options);
}
