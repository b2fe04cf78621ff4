using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Settles whether an empty outcome means 0, or that the row has nothing to say.</summary>
internal sealed class BlankOutcomes(List<ArmRows> kept, ReadingOptions options, List<string> notes)
{
    private const int MostListed = 5;

    private readonly List<ArmRows> withEmptyRows = kept.FindAll(rows => rows.EmptyLines.Count > 0);

    private string Column => withEmptyRows[0].Layout.Quote(withEmptyRows[0].Layout.Outcome);

    /// <param name="totals">Each arm's rewards, with blanks as 0 or without them.</param>
    public bool AreZero(Func<bool, RewardSummary[]> totals)
    {
        bool hasBlanks = kept.Exists(rows => rows.HasBlanks);
        if (withEmptyRows.Count == 0 || (hasBlanks && options.BlanksAreZero == true))
            return hasBlanks;
        if (kept.TrueForAll(rows => rows.Lines.Count == 0))
        {
            throw new BanditInputException(
                $"No outcome could be read: {Column} is empty in all {Rows()}. Check that it is the right column"
                + (hasBlanks ? ", or use --blank zero if empty means 0." : "."));
        }

        bool isOpen = hasBlanks && options.BlanksAreZero is null;
        if (isOpen && kept.TrueForAll(rows => !rows.Layout.IsOneRowAnObservation && !rows.DoubtsBlanks))
        {
            notes.Add(
                $"Read an empty {Column} as 0 in {Rows()}, since the column never holds a 0. "
                + "--blank skip leaves such rows out.");
            return true;
        }

        if (isOpen && ChangesLeader(totals(false), totals(true)))
        {
            throw new BanditInputException(
                $"{Column} is empty in {Rows()}, and which arm leads depends on what that means. Choose:"
                + "\n  --blank zero if there was none, as for a visitor who bought nothing"
                + "\n  --blank skip if the outcome is not known");
        }

        notes.Add(
            $"Left out {Count()} with an empty reward in {Column} ({Places()})."
            + (isOpen ? " If empty means none, use --blank zero." : ""));
        return false;
    }

    /// <summary>
    /// The leader by what was observed, or by the posterior, in which an arm without data stands at ½.
    /// </summary>
    private bool ChangesLeader(RewardSummary[] skipped, RewardSummary[] zeroed)
    {
        bool Changes(Func<RewardSummary, double> score) =>
            !Leaders(skipped, score).SequenceEqual(Leaders(zeroed, score));
        return Changes(arm => arm.Count > 0 ? arm.Mean : double.NaN)
            || (!skipped.Any(arm => arm.IsNumeric) && Changes(arm => (arm.Sum + 1) / (arm.Count + 2)));
    }

    private IEnumerable<bool> Leaders(RewardSummary[] arms, Func<RewardSummary, double> score)
    {
        const double Rounding = 1e-12;
        double[] scores = Array.ConvertAll(arms, arm => options.Minimize ? -score(arm) : score(arm));
        double best = scores.Max();
        return scores.Select(each => each >= best - Rounding * Math.Abs(best));
    }

    private string Rows() => $"{Count()} ({Places()})";

    private string Count() => Wording.Count(withEmptyRows.Sum(rows => rows.EmptyLines.Count), "row");

    private string Places() =>
        string.Join(
            "; ", withEmptyRows.Take(MostListed).Select(rows => $"{Wording.Quote(rows.Name)} on {rows.EmptyLines}"))
        + (withEmptyRows.Count > MostListed ? "; and others" : "");
}
