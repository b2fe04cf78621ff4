using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Text;
using static R2Bandit.Cli.Input.Experiments.Columns.ColumnNames;
using static R2Bandit.Cli.Input.Experiments.Columns.ColumnRole;

namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>Gives the columns their roles: first as the flags say, then by their names.</summary>
internal sealed class LayoutFinder
{
    private readonly Header header;
    private readonly Dictionary<ColumnRole, int> chosen;

    private LayoutFinder(Header header, ReadingOptions options)
    {
        this.header = header;
        chosen = options.Columns.ToDictionary(
            choice => choice.Key, choice => header.Column(choice.Value, Flag(choice.Key)));
    }

    public static Layout Find(Header header, ReadingOptions options)
    {
        if (header.Names.Length < 2)
        {
            throw header.Obstacle ?? new BanditInputException(
                $"Found no table: the file starts with {Wording.Quote(header.Names.FirstOrDefault())}. It needs "
                + "a header such as arm,reward, with columns parted by commas, semicolons, tabs or bars.");
        }

        if (!header.NamesArmAndOutcome && IsData(header.Names[^1]))
        {
            throw new BanditInputException(
                $"The file has no header: its first row is {Wording.QuoteAll(header.Names)}. Add a line that names the "
                + "columns, such as arm,reward or arm,successes,trials.");
        }

        return new LayoutFinder(header, options).Find();
    }

    /// <summary>"n" and "success" can stand for values, but at the top of a file they are names.</summary>
    private static bool IsData(string cell) =>
        CellWords.IsValue(cell) && Enum.GetValues<ColumnRole>().All(role => Tier(cell, role) is null);

    private Layout Find()
    {
        int arm = chosen[Arm] = Only(Arm);
        ColumnRole[] outcomes = [.. ((ColumnRole[])[Reward, Successes, Mean]).Where(chosen.ContainsKey)];
        var roles = outcomes switch
        {
            [Reward] => chosen.ContainsKey(Trials) ? [Reward, Trials] : [Reward],
            [Successes] => SuccessTotals(),
            [Mean] => [Mean, Sd, Trials],
            [] => ByNames(),
            _ => throw new BanditInputException(
                $"{string.Join(" and ", outcomes.Select(Flag))} each name the outcome. Give one of them."),
        };
        if (chosen.Keys.Except([Arm, .. roles]).ToArray() is [var unused, ..])
            throw new BanditInputException($"{Flag(unused)} does not go with {Flag(roles[0])}.");
        return new Layout(header, [(Arm, arm), .. roles.Select(role => (role, chosen[role] = Only(role)))]);
    }

    private ColumnRole[] SuccessTotals() =>
        chosen.ContainsKey(Failures) || (!Has(Trials) && Has(Failures)) ? [Successes, Failures] : [Successes, Trials];

    private ColumnRole[] ByNames()
    {
        bool hasCounts = Has(Trials) || Has(Failures);
        if (chosen.ContainsKey(Sd) || (Has(Mean) && !Has(Successes) && (Has(Sd) || !Has(Reward))))
            return [Mean, Sd, Trials];
        if (Has(Mean) && Has(Sd))
            throw Choice("outcome", [.. Options(Successes), .. Options(Mean)]);
        if (hasCounts && Has(Successes))
            return SuccessTotals();

        // Without trials beside it, "clicks" is each user's own outcome.
        int[] rewards = [.. Plain(Reward).Union(Plain(Successes))];
        rewards = rewards.Length > 0 ? rewards : [.. Candidates(Reward).Union(Candidates(Successes))];
        bool isTotals = hasCounts && (chosen.ContainsKey(Trials) || !header.Names.Any(IsIdentifier));
        return rewards switch
        {
            [] => throw new BanditInputException(
                "No column has a usual name for the outcome. Name it with --reward-column if each row is one "
                + $"observation, or with --successes-column and --trials-column for totals. {header.Listing()}"
                + BinaryColumns()),
            [var only] => isTotals ? BesideCounts(only) : Choose(only, Reward),
            _ => throw Choice(
                "outcome",
                rewards.Order().Select(column => (isTotals ? Successes : Reward, column)),
                isTotals ? "" : "\nIf the rows are totals, give --successes-column and --trials-column."),
        };
    }

    /// <summary>
    /// "converted" beside "visitors" is a total, unless its values say that it may be one user's outcome.
    /// </summary>
    private ColumnRole[] BesideCounts(int outcome)
    {
        string name = header.Names[outcome];
        bool countsAreOne = Candidates(Trials) is [var trials] && Sample(trials).All(cell => cell == "1");
        if (countsAreOne && !chosen.ContainsKey(Trials))
            return Choose(outcome, Reward);
        bool armsRepeat = header.Below.CountBy(row => row.ElementAtOrDefault(chosen[Arm]) ?? "")
            .Any(arm => arm.Key.Length > 0 && arm.Value > 1);
        bool mayBeObservations = armsRepeat && Sample(outcome).All(IsBinary)
            && !chosen.ContainsKey(Trials) && !Has(Failures);
        bool isAmount = Tier(name, Reward) > 0
            || name.Contains("revenue", StringComparison.OrdinalIgnoreCase);
        if (!isAmount && !mayBeObservations && !IsFrequencyTable(outcome))
            return Choose(outcome, SuccessTotals());

        string counts = Argument(Candidates(Trials).Concat(Candidates(Failures)).First());
        throw new BanditInputException(
            $"The column {Wording.Quote(name)} beside {counts} can be read in more than one way. Choose:"
            + $"\n  --reward-column {Argument(outcome)} if each row is one observation"
            + $"\n  --reward-column {Argument(outcome)} --trials-column {counts} if a row counts equal observations"
            + $"\n  --successes-column NAME --trials-column {counts} if the column NAME counts successes"
            + $"\nTotals of a numeric outcome need its mean and sd. {header.Listing()}");
    }

    private string BinaryColumns()
    {
        string[] binary =
        [
            .. header.Names.Where((_, column) => column != chosen[Arm]
                && Sample(column).All(IsBinary) && Sample(column).Distinct().Count() > 1),
        ];
        return binary.Length > 0 ? $" Yes/no outcomes are in {Wording.QuoteAll(binary)}." : "";
    }

    private static bool IsBinary(string cell) => cell is "0" or "1" || CellWords.Binary(cell) is not null;

    private bool IsFrequencyTable(int outcome) => Sample(outcome).Any(cell => CellWords.Binary(cell) is not null);

    private IEnumerable<string> Sample(int column) =>
        header.Below.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => CellWords.IsValue(cell));

    private ColumnRole[] Choose(int outcome, params ColumnRole[] roles)
    {
        chosen[roles[0]] = outcome;
        return roles;
    }

    private bool Has(ColumnRole role) => Candidates(role).Length > 0;

    private int[] Candidates(ColumnRole role) => chosen.TryGetValue(role, out int column)
        ? [column]
        : ColumnNames.Candidates([.. header.Names.Select((name, at) => chosen.ContainsValue(at) ? "" : name)], role);

    private IEnumerable<int> Plain(ColumnRole role) =>
        Candidates(role).Where(column => Tier(header.Names[column], role) == 0);

    private IEnumerable<(ColumnRole, int)> Options(ColumnRole role) =>
        Candidates(role).Select(column => (role, column));

    private int Only(ColumnRole role)
    {
        string what = role.ToString().ToLowerInvariant();
        return Candidates(role) switch
        {
            [var only] => only,
            [] => throw new BanditInputException(
                $"No column has a usual name for the {what}. Name it with {Flag(role)}. {header.Listing()}"),
            _ => throw Choice(what, Options(role)),
        };
    }

    private BanditInputException Choice(
        string what, IEnumerable<(ColumnRole Role, int Column)> options, string remark = "") => new(
        $"More than one column could hold the {what}. Choose:"
        + string.Concat(options.Select(option => $"\n  {Flag(option.Role)} {Argument(option.Column)}"))
        + remark);

    /// <summary>The column as it would be typed in a shell: by its number where the name would not do.</summary>
    private string Argument(int column)
    {
        string name = header.Names[column];
        if (header.Names.Count(other => other == name) > 1 || name.AsSpan().ContainsAny("'\n"))
            return $"{column + 1}";
        return name.All(letter => char.IsLetterOrDigit(letter) || letter == '_') ? name : $"'{name}'";
    }
}
