using System.Text.RegularExpressions;
using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>Once a table is read: which of its names are arms, with a note for everything that is left out.</summary>
internal sealed partial class ArmSelection(
    List<ArmRows> all, Layout layout, ReadingOptions options, List<ReadingNote> notes)
{
    /// <summary>Rows that were left out as totals, though their numbers leave it open.</summary>
    public List<ArmRows> PossibleArms { get; } = [];

    /// <summary>The rows that hold the arms' data, in order of first appearance.</summary>
    public List<ArmRows> Select()
    {
        var totals = new TotalRows(all, layout);
        int lastWithData = all.FindLastIndex(rows => rows.Lines.Count > 0);
        // Beside only one other arm, "null" is the name of the control.
        bool dropsPlaceholders = all
            .Where(rows => rows is { IsPlaceholder: false, IsExcluded: false, Lines.Count: > 0 })
            .Where(rows => !totals.IsTotal(rows)).DistinctBy(rows => rows.Name).Skip(1).Any();
        bool belowGap = false;
        List<ArmRows> kept = [];
        foreach (var (index, rows) in all.Index())
        {
            belowGap |= index > lastWithData && rows.FollowsGap;
            bool hasNoData = rows.Lines.Count == 0 && layout.FixedArm is null;
            if (rows.IsExcluded)
                LeaveOut(rows, NoteKind.ExcludedArm);
            else if (rows is { Label: TotalLabel.None, Name.Length: > 0 } && options.Adds(rows.Name))
                kept.Add(rows);
            else if (totals.IsTotal(rows))
                LeaveOutTotal(rows, totals);
            else if (rows.IsPlaceholder && dropsPlaceholders)
                LeaveOut(rows, NoteKind.Placeholder, mayBeArm: true);
            else if (hasNoData && (rows.Name.Length == 0 || belowGap || Footnote().IsMatch(rows.Name)))
                LeaveOut(rows, NoteKind.RowsWithoutData);
            else if (hasNoData && IsRemark(rows, isLast: index > lastWithData))
                LeaveOut(rows, NoteKind.RowsWithoutData, mayBeArm: true);
            else
                kept.Add(rows.Name.Length > 0 && !CellText.IsError(rows.Name) ? rows : throw Unnamed(rows));
        }

        notes.AddRange(kept.Where(rows => !options.Adds(rows.Name)).Select(totals.Caution).OfType<ReadingNote>());
        return kept;
    }

    [GeneratedRegex(Vocabulary.Footnote, RegexOptions.IgnoreCase)]
    private static partial Regex Footnote();

    [GeneratedRegex(Vocabulary.Remark, RegexOptions.IgnoreCase)]
    private static partial Regex Remark();

    /// <summary>
    /// A name alone in its row is a remark, or an arm that has no data yet. As an arm it would take most of the
    /// traffic, so below the table it must look like one of the others, and inside it must not read as a sentence.
    /// </summary>
    private bool IsRemark(ArmRows rows, bool isLast)
    {
        string[] arms = [.. all.Where(arm => arm.Lines.Count > 0).Select(arm => arm.Name)];
        if (rows.HasOtherCells || arms.Length == 0 || arms.Contains(rows.Name))
            return false;
        return Remark().IsMatch(rows.Name) || (isLast
            ? !arms.Any(arm => AreAlike(arm, rows.Name))
            : Words(rows.Name) > 1 + arms.Max(Words));

        static int Words(string name) => 1 + name.Count(' ');

        static bool AreAlike(string arm, string name) => 2 * arm.AsSpan().CommonPrefixLength(name) >= name.Length
            || (Words(arm) == 1 && Words(name) == 1 && name.Length <= arm.Length + 2);
    }

    private void LeaveOutTotal(ArmRows rows, TotalRows totals)
    {
        LeaveOut(rows, totals.IsUnequal(rows) ? NoteKind.UnequalTotal : NoteKind.TotalRows);
        if (totals.MayBeArm(rows))
            PossibleArms.Add(rows);
    }

    private void LeaveOut(ArmRows rows, NoteKind kind, bool mayBeArm = false)
    {
        bool isNamed = rows.IsExcluded
            || (rows.Name.Length > 0 && (layout.FixedArm is null || rows.Label == TotalLabel.None));
        notes.Add(new(kind, LineSet.Union(rows.Lines, rows.EmptyLines), isNamed ? [rows.Name] : [])
        {
            Flags = mayBeArm ? $"--add-arm {Message.Quote(rows.Name)}" : null,
        });
    }

    private BanditInputException Unnamed(ArmRows rows)
    {
        long line = (rows.Lines.Count > 0 ? rows.Lines : rows.EmptyLines).First[0];
        string column = layout.FixedArm is null ? layout.Quote(ColumnRole.Arm) : "of the arms";
        return rows.Name.Length > 0 ? Message.OfError(line, rows.Name, column) : Message.AtLine(
            line, $"there is an outcome, but no arm in column {column}. Fill it in, or use --exclude ''.");
    }
}
