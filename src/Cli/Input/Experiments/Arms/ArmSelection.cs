using System.Text.RegularExpressions;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Once a table is read: which of its names are arms, with a note for everything that is left out.</summary>
internal sealed partial class ArmSelection(List<ArmRows> all, Layout layout, List<string> notes)
{
    /// <summary>The rows that hold the arms' data, in order of first appearance.</summary>
    public List<ArmRows> Select()
    {
        var totals = new TotalRows(all, layout);
        int lastWithData = all.FindLastIndex(rows => rows.Lines.Count > 0);
        bool belowGap = false;
        List<ArmRows> kept = [];
        foreach (var (index, rows) in all.Index())
        {
            belowGap |= index > lastWithData && rows.FollowsGap;
            bool hasNoData = rows.Lines.Count == 0 && layout.FixedArm is null;
            if (rows.IsExcluded)
                LeaveOut(rows, $"of the excluded arm {Wording.Quote(rows.Name)}");
            else if (totals.IsTotal(rows))
                LeaveOut(rows, $"of totals{NameOf(rows)}", totals.Discrepancy(rows));
            else if (hasNoData && (rows.Name.Length == 0 || belowGap || Footnote().IsMatch(rows.Name)))
                LeaveOut(rows, $"with no data{NameOf(rows)}");
            else if (hasNoData && IsRemark(rows, isLast: index > lastWithData))
                LeaveOut(rows, $"with no data{NameOf(rows)}", " If it is a new arm, name it with --add-arm.");
            else
                kept.Add(rows.Name.Length > 0 && !CellWords.IsError(rows.Name) ? rows : throw Unnamed(rows));
        }

        notes.AddRange(kept.Select(totals.Doubt).OfType<string>());
        return kept;
    }

    [GeneratedRegex(@"^([#*©]|(source|notes?)\s*:|(generated|exported|downloaded)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Footnote();

    [GeneratedRegex(@"\b(draft|confidential|preliminary|internal|as of|updated|end of)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Remark();

    private static string NameOf(ArmRows rows) => rows.Name.Length > 0 ? $", {Wording.Quote(rows.Name)}" : "";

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

    private void LeaveOut(ArmRows rows, string what, string remark = "")
    {
        string lines = string.Join(", ", new[] { rows.Lines, rows.EmptyLines }.Where(set => set.Count > 0));
        long count = rows.Lines.Count + rows.EmptyLines.Count;
        string note = $"Left out {Wording.Count(count, "row")} {what} ({lines}).{remark}";
        // With a column for each arm, one row of totals is met once for each.
        notes.Add(layout.FixedArm is not null && !rows.IsExcluded ? $"Left out the totals on {lines}." : note);
    }

    private BanditInputException Unnamed(ArmRows rows) => new(
        $"{rows.Lines}: there is an outcome, but "
        + (rows.Name == CellWords.Uncalculated ? $"the arm {CellWords.UncalculatedAdvice}"
            : $"{(rows.Name.Length == 0 ? "no arm" : $"the error {Wording.Quote(rows.Name)}")} in the column "
                + $"{layout.Quote(ColumnRole.Arm)}. Fill the arm in, or leave such rows out with "
                + $"--exclude '{rows.Name}'."));
}
