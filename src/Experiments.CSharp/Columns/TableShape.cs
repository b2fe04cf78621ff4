using System.Text.RegularExpressions;
using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Columns;

/// <summary>Finds where a table keeps its arms: in a column, in the file's name, or in the columns' names.</summary>
internal static partial class TableShape
{
    /// <summary>One layout; or, where each arm has columns of its own, one for each arm.</summary>
    public static Layout[] Layouts(Header header, ReadingOptions options, string? file, ICollection<ReadingNote> notes)
    {
        if (header.Names.Length < (file is null ? 2 : 1))
        {
            throw header.Obstacle ?? new BanditInputException(
                $"Found no table: the file starts with {Message.Quote(header.Names.FirstOrDefault())}. It needs "
                + "a header such as arm,reward, with columns parted by commas, semicolons, tabs or bars.");
        }

        if (options.IsWide)
            return Wide(header, options, notes);
        if (!header.IsSure && StartsWithData(header))
        {
            throw new BanditInputException(
                $"The file has no header: its first row is {Message.QuoteAll(header.Names)}. Add a line that names the "
                + "columns, such as arm,reward or arm,successes,trials.");
        }

        try
        {
            return [new LayoutFinder(header, header.Headings, options).Find(ArmOfFile(header, options, file))];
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
            && (CellText.Binary(first), CellText.Binary(yes), CellText.Binary(no)) is (null, 1, 0);
        bool wordsGoOn = !below.Any() || (!isYesAndNo && below.Any(next => CellText.Binary(next) is not null));
        return CellText.IsValue(cell) && !header.Headings[^1].HasRole()
            && (CellText.Binary(cell) is null || wordsGoOn);
    }

    private static string? ArmOfFile(Header header, ReadingOptions options, string? file)
    {
        if (file is null or "-" || options.Columns.ContainsKey(ColumnRole.Arm)
            || header.Headings.Any(name => name.Fits(ColumnRole.Arm)))
        {
            return null;
        }

        bool isPacked = Path.GetExtension(file).Equals(".gz", StringComparison.OrdinalIgnoreCase);
        return CellText.Name(Path.GetFileNameWithoutExtension(isPacked ? file[..^3] : file));
    }

    private static bool LooksWide(Header header, ReadingOptions options) =>
        !HasRowForEachMeasure(header) && ArmColumns(header, options) is { Length: > 1 } columns
        && (Groups(header, columns).Length > 1 || columns.All(column => !NamesOutcome(header.Headings[column])
            && header.Sample(column).All(cell => CellText.IsEmpty(cell) || CellText.IsValue(cell))));

    private static Layout[] Wide(Header header, ReadingOptions options, ICollection<ReadingNote> notes)
    {
        if (options.Columns.Keys.ToArray() is [var role, ..])
            throw new BanditInputException($"{role.Flag()} does not go with --wide.");
        if (HasRowForEachMeasure(header))
        {
            throw new BanditInputException(
                $"--wide reads each cell as a reward, but these rows are {Message.QuoteAll(header.Sample(0), 5)}. "
                + "Transpose the table, so that each arm has a row.");
        }

        int[] columns = ArmColumns(header, options);
        var groups = Groups(header, columns);
        int[] used = groups.Length > 1
            ? [.. groups.SelectMany(group => group.Roles.Keys)]
            : Array.FindAll(columns, column => !HoldsOnlyText(column));
        if (columns.Except(used).Select(column => header.Names[column]).ToArray() is [_, ..] stray)
            notes.Add(new(NoteKind.StrayColumns, stray));
        if ((groups.Length > 1 ? groups.Length : used.Length) > 2 * Layout.MostArms)
            throw new BanditInputException($"--wide: the limit is {Layout.MostArms} arms.");
        if (groups.Length > 1)
            return [.. groups.Select(group => new LayoutFinder(header, Only(group.Roles), options).Find(group.Arm))];

        if (used.Length == 0 || used.Any(column => NamesOutcome(header.Headings[column])))
        {
            throw new BanditInputException(
                "--wide needs a column named after each arm, or columns such as A_visitors and A_conversions. "
                + header.Listing());
        }

        return used.CountBy(column => header.Names[column]).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new BanditInputException($"--wide: two columns are named {Message.Quote(twice)}. Rename one.")
            : Array.ConvertAll(used, column => new Layout(header, header.Names[column], (ColumnRole.Reward, column)));

        Heading[] Only(Dictionary<int, Heading> roles) =>
            [.. header.Columns.Select(column => roles.GetValueOrDefault(column, Heading.None))];

        bool HoldsOnlyText(int column) => header.Sample(column).Where(cell => !CellText.IsEmpty(cell)).ToArray()
            is [_, ..] cells && !cells.Any(cell => CellText.IsValue(cell) || CellText.IsError(cell));
    }

    private static bool HasRowForEachMeasure(Header header) =>
        header.Sample(0).Select(cell => new Heading(cell)).ToArray() is var cells
        && cells.Any(cell => NamesOutcome(cell) || cell.Fits(ColumnRole.Mean)) && cells.Count(ColumnRoles.HasRole) > 1;

    private static bool NamesOutcome(Heading name) =>
        name.Text.Length > 1 && (name.Tier(ColumnRole.Trials) == 0 || name.Tier(ColumnRole.Successes) == 0);

    /// <summary>All but the columns that number, date, filter or total the rows.</summary>
    private static int[] ArmColumns(Header header, ReadingOptions options)
    {
        (string? Name, string Flag)[] choices =
            [(options.PeriodChoice, "--period"), (options.SegmentChoice, "--within"), (options.Unit, "--unit")];
        var named = choices.Where(choice => choice.Name is not null)
            .Select(choice => header.Column(choice.Name!, choice.Flag))
            .Concat(options.Where.Select(condition => Condition.Parse(condition, header).Column));
        return
        [
            .. header.Columns.Except(named).Where(column =>
                header.Headings[column] is var name && !RowNumber().IsMatch(name.Text) && !name.Is(Vocabulary.Person)
                && !TotalLabels.IsPlain(name.Text) && !PeriodColumns.TellsTime(header, column)
                && !CountsRows(header, column)),
        ];
    }

    private static bool CountsRows(Header header, int column) =>
        column == 0 && header.Sample(0).ToArray() is { Length: > 3 } cells
        && cells.Index().All(cell => cell.Item == $"{cell.Index + (cells[0] == "0" ? 0 : 1)}");

    /// <summary>The arms that have several columns such as A_visitors, and what each of those is named for.</summary>
    private static (string Arm, Dictionary<int, Heading> Roles)[] Groups(Header header, int[] columns) =>
    [
        .. columns.Select(column => (Column: column, Cut: ArmAndRole(header.Names[column])))
            .Where(each => each.Cut is not null).GroupBy(each => each.Cut!.Value.Arm).Where(arm => arm.Count() > 1)
            .Select(arm => (arm.Key, arm.ToDictionary(each => each.Column, each => each.Cut!.Value.Role))),
    ];

    private static (string Arm, Heading Role)? ArmAndRole(string name)
    {
        var cuts = Joint().Matches(name)
            .Select(joint => (Left: name[..joint.Index], Right: name[(joint.Index + joint.Length)..].TrimEnd(')')))
            .Where(cut => cut is { Left.Length: > 0, Right.Length: > 0 }).ToArray();
        return cuts.Reverse().Concat(cuts.Select(cut => (Left: cut.Right, Right: cut.Left)))
            .Select(cut => (Arm: cut.Left, Role: new Heading(cut.Right)))
            .Where(cut => cut.Role.HasRole() && !cut.Role.Fits(ColumnRole.Arm))
            .OrderBy(cut => cut.Role.Text.Length == 1).Select(cut => ((string, Heading)?)cut).FirstOrDefault();
    }

    [GeneratedRegex(Vocabulary.RowNumber, RegexOptions.IgnoreCase)]
    private static partial Regex RowNumber();

    [GeneratedRegex(@"[\s_.:(-]+")]
    private static partial Regex Joint();
}
