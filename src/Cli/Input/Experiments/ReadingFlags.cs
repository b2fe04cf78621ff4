using System.CommandLine;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;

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
    }.ToDictionary();

    private readonly Option<string[]> excluded =
        Text<string[]>("--exclude", "ARM", "Leave this arm out. Repeat it for more.");

    private readonly Option<string[]> added =
        Text<string[]>("--add-arm", "ARM", "Add an arm that has no data yet. Repeat it for more.");

    private readonly Option<string[]> filters =
        Text<string[]>("--where", "COLUMN=VALUE", "Read only the rows that hold this value. Repeat it for more.");

    private readonly Option<string> decimalMark =
        Text<string>("--decimal", "point|comma", "Whether 1,234 has a decimal comma, where the file does not tell.");

    private readonly Option<string> encoding =
        Text<string>("--encoding", "NAME", "The code page of a file that is not Unicode, such as windows-1251.");

    private readonly Option<string> sheet = Text<string>("--sheet", "NAME", "The worksheet to read in a workbook.");

    public IEnumerable<Option> All => [excluded, added, filters, .. columns.Values, decimalMark, encoding, sheet];

    public ReadingOptions Read(ParseResult parsed) => new()
    {
        Columns = columns
            .Where(column => parsed.GetValue(column.Value) is not null)
            .ToDictionary(column => column.Key, column => parsed.GetValue(column.Value)!),
        ExcludedArms = parsed.GetValue(excluded) ?? [],
        AddedArms = parsed.GetValue(added) ?? [],
        Filters = Array.ConvertAll(parsed.GetValue(filters) ?? [], Filter),
        DecimalMark = parsed.GetValue(decimalMark)?.ToLowerInvariant() switch
        {
            null => null,
            "point" or "." => DecimalMark.Point,
            "comma" or "," => DecimalMark.Comma,
            var other => throw new BanditInputException($"--decimal takes point or comma, not '{other}'."),
        },
        Encoding = parsed.GetValue(encoding),
        Sheet = parsed.GetValue(sheet),
    };

    private static (string Column, string Value) Filter(string text) => text.Split('=', 2) is [var column, var value]
        ? (column, value)
        : throw new BanditInputException($"--where takes COLUMN=VALUE, as in --where country=DE, not '{text}'.");

    private static (ColumnRole, Option<string>) Column(ColumnRole role, string description) =>
        (role, Text<string>(ColumnNames.Flag(role), "NAME", description));

    private static Option<T> Text<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };
}
