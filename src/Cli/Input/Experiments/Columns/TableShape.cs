using System.Text.RegularExpressions;
using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Periods;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>Finds where a table keeps its arms: in a column, in the file's name, or in the columns' names.</summary>
internal static partial class TableShape
{
    /// <summary>One layout; or, where each arm has columns of its own, one for each arm.</summary>
    public static Layout[] Layouts(Header header, ReadingOptions options, string? file)
    {
        if (header.Names.Length < (file is null ? 2 : 1))
        {
            throw header.Obstacle ?? new BanditInputException(
                $"Found no table: the file starts with {Wording.Quote(header.Names.FirstOrDefault())}. It needs "
                + "a header such as arm,reward, with columns parted by commas, semicolons, tabs or bars.");
        }

        if (options.IsWide)
            return Wide(header, options);
        if (!header.NamesArmAndOutcome && StartsWithData(header))
        {
            throw new BanditInputException(
                $"The file has no header: its first row is {Wording.QuoteAll(header.Names)}. Add a line that names the "
                + "columns, such as arm,reward or arm,successes,trials.");
        }

        try
        {
            return [new LayoutFinder(header, header.Names, options).Find(ArmOfFile(header, options, file))];
        }
        catch (BanditInputException refusal) when (options.Columns.Count == 0 && LooksWide(header, options))
        {
            throw new BanditInputException($"{refusal.Message}\nIf each arm has its own column, add --wide.");
        }
    }

    /// <summary>
    /// "n" and "success" can stand for values, but at the top of a file they are names. So are "yes" and "no", unless
    /// such words go on below them.
    /// </summary>
    private static bool StartsWithData(Header header)
    {
        string cell = header.Names[^1];
        var below = header.Sample(header.Names.Length - 1);
        bool isYesAndNo = header.Names is [var first, .., var yes, var no]
            && (CellWords.Binary(first), CellWords.Binary(yes), CellWords.Binary(no)) is (null, 1, 0);
        bool wordsGoOn = !below.Any() || (!isYesAndNo && below.Any(next => CellWords.Binary(next) is not null));
        return CellWords.IsValue(cell) && !ColumnNames.HasRole(cell) && (CellWords.Binary(cell) is null || wordsGoOn);
    }

    private static string? ArmOfFile(Header header, ReadingOptions options, string? file)
    {
        if (file is null or "-" || options.Columns.ContainsKey(ColumnRole.Arm)
            || ColumnNames.Candidates(header.Names, ColumnRole.Arm).Length > 0)
        {
            return null;
        }

        bool isPacked = Path.GetExtension(file).Equals(".gz", StringComparison.OrdinalIgnoreCase);
        return CellText.Name(Path.GetFileNameWithoutExtension(isPacked ? file[..^3] : file));
    }

    private static bool LooksWide(Header header, ReadingOptions options) =>
        !HasRowForEachMeasure(header) && ArmColumns(header, options) is { Length: > 1 } columns
        && columns.All(column => header.Sample(column).All(cell => CellWords.IsEmpty(cell) || CellWords.IsValue(cell)))
        && (Groups(header, columns) is not null || !columns.Any(column => NamesOutcome(header.Names[column])));

    private static Layout[] Wide(Header header, ReadingOptions options)
    {
        if (options.Columns.Keys.ToArray() is [var role, ..])
            throw new BanditInputException($"{ColumnNames.Flag(role)} does not go with --wide.");
        if (HasRowForEachMeasure(header))
        {
            throw new BanditInputException(
                $"--wide reads each cell as a reward, but these rows are {Wording.QuoteAll(header.Sample(0), 5)}. "
                + "Transpose the table, so that each arm has a row.");
        }

        int[] columns = ArmColumns(header, options);
        if (Groups(header, columns) is { } groups)
            return [.. groups.Select(group => new LayoutFinder(header, group.Value, options).Find(group.Key))];
        if (columns.Length == 0 || columns.Any(column => NamesOutcome(header.Names[column])))
        {
            throw new BanditInputException(
                "--wide needs a column named after each arm, or columns such as A_visitors and A_conversions. "
                + header.Listing());
        }

        return columns.CountBy(column => header.Names[column]).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new BanditInputException($"--wide: two columns are named {Wording.Quote(twice)}. Rename one.")
            : Array.ConvertAll(
                columns, column => new Layout(header, header.Names[column], (ColumnRole.Reward, column)));
    }

    private static bool HasRowForEachMeasure(Header header) =>
        header.Sample(0).Any(cell => NamesOutcome(cell) || ColumnNames.Tier(cell, ColumnRole.Mean) is not null)
        && header.Sample(0).Count(ColumnNames.HasRole) > 1;

    private static bool NamesOutcome(string name) => name.Length > 1
        && (ColumnNames.Tier(name, ColumnRole.Trials) == 0 || ColumnNames.Tier(name, ColumnRole.Successes) == 0);

    /// <summary>All but the columns that number, date, filter or total the rows.</summary>
    private static int[] ArmColumns(Header header, ReadingOptions options)
    {
        var named = options.Filters.Select(filter => (Flag: "--where", Name: RowFilter.Split(filter, header).Column))
            .Append((Flag: "--period", Name: options.Period!)).Append((Flag: "--unit", Name: options.Unit!))
            .Where(choice => choice.Name is not null).Select(choice => header.Column(choice.Name, choice.Flag));
        return
        [
            .. Enumerable.Range(0, header.Names.Length).Except(named).Where(column =>
                header.Names[column] is var name && !RowNumber().IsMatch(name) && !ColumnNames.IsPerson(name)
                && !name.Equals("id", StringComparison.OrdinalIgnoreCase) && !TotalRows.IsPlainLabel(name)
                && !PeriodColumn.Dates(header, column) && !CountsRows(header, column)),
        ];
    }

    private static bool CountsRows(Header header, int column) =>
        column == 0 && header.Sample(0).ToArray() is { Length: > 3 } cells
        && cells.Index().All(cell => cell.Item == $"{cell.Index + (cells[0] == "0" ? 0 : 1)}");

    /// <summary>
    /// Where every name is an arm and a role, as in A_visitors: for each arm, the header with only its own columns,
    /// each under the role's name. Otherwise null.
    /// </summary>
    private static OrderedDictionary<string, string[]>? Groups(Header header, int[] columns)
    {
        OrderedDictionary<string, string[]> groups = [];
        foreach (int column in columns)
        {
            if (ArmAndRole(header.Names[column]) is not var (arm, role))
                return null;
            groups.TryAdd(arm, Array.ConvertAll(header.Names, _ => ""));
            groups[arm][column] = role;
        }

        return groups.Count > 1 && groups.Count < columns.Length ? groups : null;
    }

    private static (string Arm, string Role)? ArmAndRole(string name)
    {
        var cuts = Joint().Matches(name)
            .Select(joint => (Left: name[..joint.Index], Right: name[(joint.Index + joint.Length)..].TrimEnd(')')))
            .Where(cut => cut is { Left.Length: > 0, Right.Length: > 0 }).ToArray();
        return cuts.Reverse().Concat(cuts.Select(cut => (Left: cut.Right, Right: cut.Left)))
            .Where(cut => ColumnNames.HasRole(cut.Right) && ColumnNames.Tier(cut.Right, ColumnRole.Arm) is null)
            .OrderBy(cut => cut.Right.Length == 1).Select(cut => ((string, string)?)cut).FirstOrDefault();
    }

    [GeneratedRegex(@"^(|#|no\.?|nr\.?|row|index|obs|observation|trial|unnamed: \d+)$", RegexOptions.IgnoreCase)]
    private static partial Regex RowNumber();

    [GeneratedRegex(@"[\s_.:(-]+")]
    private static partial Regex Joint();
}
