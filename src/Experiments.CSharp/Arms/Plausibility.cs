using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>Catches files that can be read cell by cell, but probably do not mean what that reading says.</summary>
internal sealed class Plausibility(List<ArmRows> arms, Layout layout, ReadingOptions options, List<ReadingNote> notes)
{
    private const int ManyArms = 20;

    private readonly long rows = arms.Sum(arm => arm.Lines.Count);

    /// <param name="firstWord">The first reward that was written as a word.</param>
    /// <param name="first">The layout of the first file.</param>
    public void Check((long Line, string Text)? firstWord, Layout first)
    {
        CheckAgainst(first);
        if (layout.FixedArm is null)
            CheckIdentifiers();
        if (arms.Where(arm => arm.Whole.IsNumeric).Min(arm => arm.FirstNumeric) is not { } numeric)
            return;
        CheckNumeric(numeric, firstWord);
        if (layout.IsOneRowAnObservation && !options.IsWide && options.Unit is null)
            CheckTotalsTakenForObservations();
    }

    private void CheckAgainst(Layout first)
    {
        static (bool IsBinary, bool IsBareTotal) Kind(Layout each) => (
            each.Outcome is ColumnRole.Successes or ColumnRole.Rate, each is { Outcome: ColumnRole.Sum, Spread: null });
        static string Roles(Layout each) => string.Join(", ", each.Roles.Select(ColumnRoles.InFull));

        bool addsUp = Kind(layout) == Kind(first)
            || ((layout.Outcome == ColumnRole.Reward || first.Outcome == ColumnRole.Reward)
                && !Kind(layout).IsBareTotal && !Kind(first).IsBareTotal);
        if (!addsUp)
        {
            throw new BanditInputException(
                $"Its rows ({Roles(layout)}) cannot be added to the first's ({Roles(first)}).");
        }

        if (!layout.Name(layout.Outcome).Equals(first.Name(first.Outcome), StringComparison.OrdinalIgnoreCase))
            notes.Add(new(NoteKind.OtherOutcome, layout.Name(layout.Outcome), first.Name(first.Outcome)));
    }

    private void CheckIdentifiers()
    {
        var name = layout.Heading(ColumnRole.Arm);
        bool isNamedSo = name.Is(Vocabulary.Identifier);
        if (!layout.IsOneRowAnObservation || arms.Count < (isNamedSo ? 3 : ManyArms) || arms.Count < 0.9 * rows)
            return;
        notes.Add(name.Tier(ColumnRole.Arm) == 0
            ? new(NoteKind.ArmsLikeIds, name.Text) { Count = rows, Numbers = [arms.Count] }
            : throw new BanditInputException(
                $"The column {layout.Quote(ColumnRole.Arm)} has {arms.Count} different values in {rows} rows. It looks "
                + $"like user ids, not arms. Name the arm's column with --arm-column. {layout.Header.Listing()}"));
    }

    private void CheckNumeric((long Line, string Text) numeric, (long Line, string Text)? firstWord)
    {
        string column = arms.First(arm => arm.FirstNumeric == numeric).Layout.Name(ColumnRole.Reward);
        string what = $"{Message.Quote(numeric.Text)} in column {Message.Quote(column)} is neither 0 nor 1";
        if (firstWord is { } word)
        {
            throw Message.AtLine(
                numeric.Line, $"{what}, but line {word.Line} has {Message.Quote(word.Text)}. Use one kind of reward.");
        }

        if (options.Family == BeliefKind.Beta && options.Cap != 1)
            throw Message.AtLine(numeric.Line, $"{what}, which a Beta prior needs. Use one like normal:0,sd=10.");
        if (arms.Sum(arm => arm.NumericRows) <= Math.Max(1, rows / 1000) && options.Cap != 1 && !options.AreCounts)
            notes.Add(new(NoteKind.RareNumber, column, numeric.Text) { Lines = [numeric.Line] });
    }

    private void CheckTotalsTakenForObservations()
    {
        const string Flags = "--successes-column and --trials-column";
        if (!layout.Heading(ColumnRole.Reward).Fits(ColumnRole.Successes) || layout.HasIds)
            return;
        notes.Add(arms.Exists(arm => arm.Lines.Count > 1)
            ? new(NoteKind.RowsAsObservations, layout.Name(ColumnRole.Reward)) { Flags = Flags }
            : throw new BanditInputException(
                $"Each arm has one row, so {layout.Quote(ColumnRole.Reward)} looks like a total, which needs its "
                + $"number of trials. Name the columns with {Flags}. {layout.Header.Listing()}"));
    }
}
