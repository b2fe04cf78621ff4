using System.CommandLine;
using System.Text.Json;
using R2Bandit.Experiments;
using static R2Bandit.Cli.Input.Flags;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>The options that say how to read an experiment's file.</summary>
internal sealed class ReadingFlags
{
    private readonly Dictionary<ColumnRole, Option<string>> columns = new[]
    {
        Column(ColumnRole.Arm, "The column with the arm, by name or by number from 1. Default: found by its name."),
        Column(ColumnRole.Reward, "The column with the reward, where each row is one observation."),
        Column(ColumnRole.Successes, "The column that counts successes, where rows are totals."),
        Column(ColumnRole.Trials, "The column that counts trials or observations, where rows are totals."),
        Column(ColumnRole.Failures, "The column that counts failures, in place of trials."),
        Column(ColumnRole.Mean, "The column with the mean, where rows are totals of a numeric outcome."),
        Column(ColumnRole.Sd, "The column with the sample standard deviation that goes with the mean."),
        Column(ColumnRole.Se, "The column with the standard error of the mean, in place of the sd."),
        Column(ColumnRole.Variance, "The column with the sample variance, in place of the sd."),
        Column(ColumnRole.Sum, "The column with the total of a numeric outcome, such as revenue."),
        Column(ColumnRole.SumSquares, "The column with the sum of the squared rewards, in place of the sd."),
        Column(ColumnRole.Rate, "The column with the share of trials that succeeded, in place of the successes."),
    }.ToDictionary();

    private readonly Option<string[]> excluded =
        Text<string[]>("--exclude", "ARM", "Leave this arm out. Repeat it for more.");

    private readonly Option<string[]> added =
        Text<string[]>("--add-arm", "ARM", "Add an arm with no data yet, or keep one that is left out. Repeats.");

    private readonly Option<string[]> filters =
        Text<string[]>("--where", "CONDITION", "Read only the rows that meet it, such as country=DE or 'week>=11'. "
            + "Numbers and dates also take <, <=, > and !=. Repeat it for more.");

    private readonly Option<string> period = Text<string>(
        "--period", "COLUMN|none", "Compare the arms within this column's periods, or add all rows up. "
            + "Default: within a date column's periods if both the base rate and the split move.");

    private readonly Option<string> within = Text<string>(
        "--within", "COLUMN|none", "Compare the arms within this column's segments, such as devices, or add them up.");

    private readonly Option<bool> cumulative =
        new("--cumulative") { Description = "Each row is a running total, and the latest counts." };

    private readonly Option<string> unit =
        Text<string>("--unit", "COLUMN", "Make one observation of each user's rows, by this column of ids.");

    private readonly Option<string> sharedUsers = Text<string>(
        "--shared-users", "first|drop", "With --unit: a user in several arms counts for the first, or not at all.");

    private readonly Option<double?> cap = Real("--cap", "X", "Count rewards above X as X, after --unit.");
    private readonly Option<string> blank = Text<string>("--blank", "zero|skip", "What an empty outcome means.");
    private readonly Option<bool> wide = new("--wide") { Description = "Each arm has a column of its own." };

    private readonly Option<string> dates = Text<string>(
        "--dates", "day-first|month-first", "Whether 01/02/2026 is in February, where the file does not tell.");

    private readonly TableFlags format = new();

    public IEnumerable<Option> All =>
    [
        excluded, added, filters, period, within, cumulative, unit, sharedUsers, cap, blank, wide, .. columns.Values,
        dates, .. format.All,
    ];

    public ReadingOptions Read(ParseResult parsed, DecisionOptions deciding, CancellationToken cancellation) =>
        Read(parsed, deciding, format.Read(parsed, cancellation));

    private ReadingOptions Read(ParseResult parsed, DecisionOptions deciding, TableOptions table) => new()
    {
        Columns = columns
            .Where(column => parsed.GetValue(column.Value) is not null)
            .ToDictionary(column => column.Key, column => parsed.GetValue(column.Value)!),
        ExcludedArms = parsed.GetValue(excluded) ?? [],
        AddedArms = parsed.GetValue(added) ?? [],
        Where = parsed.GetValue(filters) ?? [],
        Period = parsed.GetValue(period),
        Within = parsed.GetValue(within),
        KeepsSharedUsers = IsFirstOf(parsed, sharedUsers, "first", "drop"),
        IsCumulative = parsed.GetValue(cumulative),
        Unit = parsed.GetValue(unit),
        Cap = parsed.GetValue(cap),
        BlanksAreZero = IsFirstOf(parsed, blank, "zero", "skip"),
        IsWide = parsed.GetValue(wide),
        DayFirst = IsFirstOf(parsed, dates, "day-first", "month-first"),
        DecimalMark = table.DecimalMark,
        Encoding = table.Encoding,
        Sheet = table.Sheet,
        Deciding = deciding,
        Cancellation = table.Cancellation,
    };

    private static bool? IsFirstOf(ParseResult parsed, Option<string> option, string first, string second) =>
        parsed.GetValue(option)?.ToLowerInvariant() is not { } word ? null
        : word == first || word == second ? word == first
        : throw new BanditInputException($"{option.Name} takes {first} or {second}, not '{word}'.");

    private static (ColumnRole, Option<string>) Column(ColumnRole role, string description) =>
        (role, Text<string>($"--{JsonNamingPolicy.KebabCaseLower.ConvertName($"{role}")}-column", "NAME", description));
}
