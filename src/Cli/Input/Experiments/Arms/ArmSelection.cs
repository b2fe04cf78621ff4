using System.Text.RegularExpressions;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Once a file is read: which of its names are arms, with a note for everything that is left out.</summary>
internal sealed partial class ArmSelection(Layout layout, ReadingOptions options, DecimalMark mark, List<string> notes)
{
    /// <summary>The rows that hold the arms' data, in order of first appearance.</summary>
    public List<ArmRows> Select(List<ArmRows> all)
    {
        RequireExcludedArms(all);
        var totals = new TotalRows(all, layout, mark);
        int lastWithData = all.FindLastIndex(rows => rows.Lines.Count > 0);
        bool belowGap = false;
        List<ArmRows> kept = [];
        foreach (var (index, rows) in all.Index())
        {
            belowGap |= index > lastWithData && rows.FollowsGap;
            if (rows.IsExcluded)
                LeaveOut(rows, $"of the excluded arm {Wording.Quote(rows.Name)}");
            else if (totals.IsTotal(rows))
                LeaveOut(rows, $"of totals{NameOf(rows)}", totals.Discrepancy(rows));
            else if (rows.Lines.Count == 0 && (rows.Name.Length == 0 || belowGap || Footnote().IsMatch(rows.Name)))
                LeaveOut(rows, $"with no data{NameOf(rows)}");
            else
                kept.Add(rows.Name.Length > 0 ? rows : throw Unnamed(rows));
        }

        notes.AddRange(kept.Select(totals.Doubt).OfType<string>());
        NoteEmptyRows(kept.FindAll(rows => rows.EmptyLines.Count > 0));
        return kept;
    }

    public ArmData[] Data(List<ArmRows> kept)
    {
        bool numeric = layout.Outcome == ColumnRole.Mean || kept.Exists(rows => rows[mark].IsNumeric);
        var rewards = new OrderedDictionary<string, RewardSummary>();
        foreach (var rows in kept)
            rewards[rows.Name] = rewards.GetValueOrDefault(rows.Name).Plus(rows[mark]);
        foreach (string added in options.AddedArms)
            rewards.TryAdd(CellText.Name(added), default);
        if (rewards.ContainsKey(""))
            throw new BanditInputException("--add-arm needs a name.");
        ArmRegister.RequireFewEnough(rewards.Count, layout);
        return [.. rewards.Select(arm => arm.Value.ToArm(arm.Key, numeric))];
    }

    [GeneratedRegex(@"^([#*©]|(source|notes?)\s*:|(generated|exported|downloaded)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Footnote();

    private static string NameOf(ArmRows rows) => rows.Name.Length > 0 ? $", {Wording.Quote(rows.Name)}" : "";

    private void RequireExcludedArms(List<ArmRows> all)
    {
        string[] names = [.. all.Select(rows => rows.Name).Distinct()];
        if (options.ExcludedArms.FirstOrDefault(name => !names.Contains(CellText.Name(name))) is { } unknown)
        {
            throw new BanditInputException(
                $"--exclude: there is no arm '{unknown}'. The arms are {Wording.QuoteAll(names)}.");
        }
    }

    private void LeaveOut(ArmRows rows, string what, string remark = "")
    {
        string lines = string.Join(", ", new[] { rows.Lines, rows.EmptyLines }.Where(set => set.Count > 0));
        long count = rows.Lines.Count + rows.EmptyLines.Count;
        notes.Add($"Left out {Wording.Count(count, "row")} {what} ({lines}).{remark}");
    }

    private void NoteEmptyRows(List<ArmRows> arms)
    {
        const int MostListed = 5;
        if (arms.Count == 0)
            return;
        string others = arms.Count > MostListed ? "; and others" : "";
        var places = arms.Take(MostListed).Select(rows => $"{Wording.Quote(rows.Name)} on {rows.EmptyLines}");
        notes.Add(
            $"Left out {Wording.Count(arms.Sum(rows => rows.EmptyLines.Count), "row")} with an empty reward in "
            + $"{layout.Quote(layout.Outcome)} ({string.Join("; ", places)}{others}). If empty means none, write 0.");
    }

    private BanditInputException Unnamed(ArmRows rows) => new(
        $"{rows.Lines}: there is an outcome, but no arm in the column {layout.Quote(ColumnRole.Arm)}. "
        + "Fill the arm in, or leave such rows out with --exclude ''.");
}
