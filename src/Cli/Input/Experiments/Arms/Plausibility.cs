using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Catches files that can be read cell by cell, but probably do not mean what that reading says.</summary>
internal sealed class Plausibility(List<ArmRows> arms, Layout layout, ReadingOptions options, List<string> notes)
{
    private const int ManyArms = 20;

    private readonly long rows = arms.Sum(arm => arm.Lines.Count);

    /// <summary>
    /// Refuses a file whose rows cannot be added to the first file's, and notes one whose outcome differs.
    /// </summary>
    public static IEnumerable<string> AgainstFirstFile(Layout layout, Layout first)
    {
        static (bool IsBinary, bool IsBareTotal) Kind(Layout each) =>
            (each.Outcome is ColumnRole.Successes or ColumnRole.Rate,
                each is { Outcome: ColumnRole.Sum, Spread: null });
        bool addsUp = Kind(layout) == Kind(first)
            || ((layout.Outcome == ColumnRole.Reward || first.Outcome == ColumnRole.Reward)
                && !Kind(layout).IsBareTotal && !Kind(first).IsBareTotal);
        if (!addsUp)
            throw new BanditInputException($"Its rows ({layout}) cannot be added to the first file's ({first}).");
        return layout.Name(layout.Outcome).Equals(first.Name(first.Outcome), StringComparison.OrdinalIgnoreCase)
            ? []
            : [$"{layout.Quote(layout.Outcome)} is taken for the first file's {first.Quote(first.Outcome)}."];
    }

    public void Check((long Line, string Text)? firstWord)
    {
        if (layout.FixedArm is null)
            CheckIdentifiers();
        if (arms.Where(arm => arm.Whole.IsNumeric).Min(arm => arm.FirstNumeric) is not { } numeric)
            return;
        CheckNumeric(numeric, firstWord);
        if (layout.IsOneRowAnObservation && !options.IsWide && options.Unit is null)
            CheckTotalsTakenForObservations();
    }

    private void CheckIdentifiers()
    {
        string name = layout.Name(ColumnRole.Arm);
        bool isNamedSo = ColumnNames.IsIdentifier(name);
        if (!layout.IsOneRowAnObservation || arms.Count < (isNamedSo ? 3 : ManyArms) || arms.Count < 0.9 * rows)
            return;
        string doubt = $"The column {layout.Quote(ColumnRole.Arm)} has {arms.Count} different values in "
            + $"{Wording.Count(rows, "row")}. It looks like user ids, not arms. "
            + "Name the arm's column with --arm-column.";
        if (ColumnNames.Tier(name, ColumnRole.Arm) != 0)
            throw new BanditInputException($"{doubt} {layout.Header.Listing()}");
        notes.Add(doubt);
    }

    private void CheckNumeric((long Line, string Text) numeric, (long Line, string Text)? firstWord)
    {
        string column = arms.First(arm => arm.FirstNumeric == numeric).Layout.Quote(ColumnRole.Reward);
        string what = $"{Wording.Quote(numeric.Text)} in column {column} is neither 0 nor 1";
        if (firstWord is { } word)
        {
            throw Wording.AtLine(
                numeric.Line, $"{what}, but line {word.Line} has {Wording.Quote(word.Text)}. Use one kind of reward.");
        }

        if (options.ExpectsBinary && options.Cap != 1)
            throw Wording.AtLine(numeric.Line, $"{what}, which a Beta prior needs. Use one like normal:0,sd=10.");
        if (arms.Sum(arm => arm.NumericRows) <= Math.Max(1, rows / 1000) && options.Cap != 1)
            notes.Add($"On line {numeric.Line}, {what}, so all the rewards are read as numbers and not as successes.");
    }

    private void CheckTotalsTakenForObservations()
    {
        string[] names = layout.Header.Names;
        bool soundsLikeTotals = ColumnNames.Tier(layout.Name(ColumnRole.Reward), ColumnRole.Successes) is not null;
        if (!soundsLikeTotals || names.Any(ColumnNames.IsIdentifier))
            return;
        string advice = "If the rows are totals, name their columns with --successes-column and --trials-column.";
        if (arms.TrueForAll(arm => arm.Lines.Count <= 1))
        {
            throw new BanditInputException(
                $"Each arm has one row, so {layout.Quote(ColumnRole.Reward)} looks like a total, which needs its "
                + $"number of trials. {advice} {layout.Header.Listing()}");
        }

        notes.Add($"Each row is read as one observation of {layout.Quote(ColumnRole.Reward)}. {advice}");
    }
}
