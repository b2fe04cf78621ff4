using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Finds the rows that a cell's arm has so far, and keeps the number of arms within the limit.</summary>
internal sealed class ArmRegister(IRows rows, ReadingOptions options)
{
    private const int MostArms = ArmSyntax.MostArms;
    private const int LongestName = 1000;

    // Totals and footnotes have names too, and are told from arms only at the end.
    private const int MostNames = 2 * MostArms + 10;

    private readonly HashSet<string> excluded = [.. options.ExcludedArms.Select(name => CellText.Name(name))];
    private readonly Dictionary<(string Name, TotalLabel Label), ArmRows> byName = [];
    private readonly Dictionary<string, ArmRows>.AlternateLookup<ReadOnlySpan<char>> bySpelling =
        new Dictionary<string, ArmRows>().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>In order of first appearance.</summary>
    public List<ArmRows> All { get; } = [];

    public static void RequireFewEnough(int arms, Layout layout)
    {
        if (arms > MostArms)
            throw TooMany(layout, "");
    }

    public ArmRows Find(Layout layout, TotalLabel label, bool followsGap)
    {
        var cell = layout.FixedArm is { } fixedArm ? fixedArm : rows[layout[ColumnRole.Arm]];
        return label == TotalLabel.None && bySpelling.TryGetValue(cell, out var known)
            ? known
            : Register(cell, layout, label, followsGap);
    }

    private ArmRows Register(ReadOnlySpan<char> cell, Layout layout, TotalLabel label, bool followsGap)
    {
        if (cell.Length > LongestName)
        {
            throw Wording.AtLine(
                rows.Line,
                $"the arm {Wording.Quote(cell)} is over the limit of {LongestName:N0} characters for a name.");
        }

        string name = CellText.Name(cell);
        if (!byName.TryGetValue((name, label), out var arm))
        {
            if (All.Count == MostNames)
                throw TooMany(layout, $" by line {rows.Line}");
            arm = new ArmRows(name, label, layout) { FollowsGap = followsGap, IsExcluded = excluded.Contains(name) };
            byName.Add((name, label), arm);
            All.Add(arm);
        }

        if (label == TotalLabel.None && bySpelling.Dictionary.Count < 2 * MostNames)
            bySpelling[cell] = arm;
        return arm;
    }

    private static BanditInputException TooMany(Layout layout, string where) => new(layout.FixedArm is not null
        ? $"There are more than {MostArms} arms, which is the limit."
        : $"The column {layout.Quote(ColumnRole.Arm)} has more than {MostArms} different values{where}, and the "
            + $"limit is {MostArms} arms. It looks like user ids, not arms. Name the arm's column with --arm-column. "
            + layout.Header.Listing());
}
