using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Observations;

/// <summary>Finds the rows that a cell's arm has so far, and keeps the number of arms within the limit.</summary>
internal sealed class ArmRegister(IRows rows, ReadingOptions options)
{
    private const int LongestName = 1000;

    // Totals and footnotes have names too, and are told from arms only at the end.
    private const int MostNames = 2 * Layout.MostArms + 10;

    private readonly HashSet<string> excluded = [.. options.ExcludedArms.Select(name => CellText.Name(name))];
    private readonly Dictionary<(string Name, TotalLabel Label), ArmRows> byName = [];
    private readonly Dictionary<string, ArmRows>.AlternateLookup<ReadOnlySpan<char>> bySpelling =
        new Dictionary<string, ArmRows>().GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>In order of first appearance.</summary>
    public List<ArmRows> All { get; } = [];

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
            throw Message.AtLine(
                rows.Line,
                $"the arm {Message.Quote(cell)} is over the limit of {LongestName:N0} characters for a name.");
        }

        string name = CellText.Name(cell);
        if (!byName.TryGetValue((name, label), out var arm))
        {
            if (All.Count == MostNames)
                throw layout.TooManyArms($" by line {rows.Line}");
            arm = new ArmRows(name, label, layout) { FollowsGap = followsGap, IsExcluded = excluded.Contains(name) };
            byName.Add((name, label), arm);
            All.Add(arm);
        }

        if (label == TotalLabel.None && bySpelling.Dictionary.Count < 2 * MostNames)
            bySpelling[cell] = arm;
        return arm;
    }
}
