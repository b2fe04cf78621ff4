using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;
using static R2Bandit.Experiments.ColumnRole;

namespace R2Bandit.Experiments.Observations;

/// <summary>Reads the current row's numbers under one layout, and checks them against each other.</summary>
internal sealed class RowRewards(IRows rows, Layout layout, DecimalEvidence decimals, bool areCounts)
{
    /// <summary>
    /// Tuned. A sum of squares may fall short of its least value by this much, for rounding in the export.
    /// </summary>
    private const double SquaresSlack = 1e-3;

    private const int MostDecimals = 9;

    // Whether 96 successes are more than "1.000" trials depends on the decimal mark, which is settled last.
    private readonly BanditInputException?[] impossible = new BanditInputException?[2];

    private readonly ValueReader values = new(rows, layout, decimals, areCounts);
    private readonly ColumnRole countRole = layout.Has(Failures) ? Failures : Trials;
    private readonly ColumnRole outcomeRole =
        layout.Outcome is not (Successes or Rate) ? layout.Outcome : areCounts ? Sum : Successes;

    public Layout Layout => layout;

    public (long Line, string Text)? FirstWord => values.FirstWord;

    /// <summary>
    /// What a long log holds in nearly every row: one reward in plain digits. Null for anything else.
    /// </summary>
    public WrittenNumber? ReadPlainReward(ArmRows arm)
    {
        if (!layout.IsOneRowAnObservation || values.ReadPlainReward() is not { } reward)
            return null;
        CountIfNumeric(arm, reward);
        return reward;
    }

    /// <summary>Null if the row says nothing: its outcome is empty, and could not stand for 0.</summary>
    public RowValue? Read(ArmRows arm)
    {
        var outcome = values.Read(layout.Outcome);
        var count = layout.IsOneRowAnObservation ? new WrittenNumber(1) : values.Read(countRole);
        if (outcome is not { } value)
        {
            arm.SpellsOutZeros |= Vocabulary.Unavailable.Contains(rows[layout[layout.Outcome]]);
            return count is { Point: > 0 } trials && outcomeRole != Mean
                ? new RowValue(outcomeRole, default, trials) { IsBlank = true, SpreadRole = layout.Spread }
                : null;
        }

        if (count is not { } size)
            throw values.Refusal(layout.Outcome, $"has no count beside it in {layout.Quote(countRole)}. Fill it in.");
        arm.SpellsOutZeros |= value.Point == 0;
        if (layout.Outcome == Reward)
            CountIfNumeric(arm, value);
        while (layout.Outcome != Reward && arm.Decimals < MostDecimals && !IsRounded(value, arm.Decimals))
            arm.Decimals++;
        return layout.Outcome switch
        {
            Reward => new RowValue(Reward, value, size),
            Successes => OfSuccesses(arm, value, size),
            Rate => OfSuccesses(arm, new WrittenNumber(value.Point * size.Point, value.Comma * size.Comma), size),
            Mean or Sum => OfSummary(new RowValue(layout.Outcome, value, size)),
            _ => throw new InvalidOperationException($"{layout.Outcome} is not an outcome."),
        };
    }

    public bool IsImpossible(DecimalMark mark) => impossible[(int)mark] is not null;

    public void RequirePossible(DecimalMark mark)
    {
        if (impossible[(int)mark] is { } refusal)
            throw refusal;
    }

    private static bool IsRounded(WrittenNumber value, int places) =>
        Math.Min(Math.Abs(value.Point), Math.Abs(value.Comma)) is var size
        && Math.Abs(size - Math.Round(size, places)) <= 1e-14 * size;

    private void CountIfNumeric(ArmRows arm, WrittenNumber reward)
    {
        if (reward.Point is not (0 or 1) && arm.NumericRows++ == 0)
            arm.FirstNumeric = (rows.Line, rows[layout[Reward]].ToString());
    }

    private RowValue OfSummary(RowValue row)
    {
        if (layout.Spread is not { } role)
            return row;
        var spread = values.Read(role) ?? (row.Count.Point <= 1
            ? default
            : throw values.Refusal(
                layout.Outcome, $"has no {role.InFull()} beside it in {layout.Quote(role)}. Fill it in."));
        row = row with { SpreadRole = role, Spread = spread };
        if (role == SumSquares && Fault(IsShort(DecimalMark.Point), IsShort(DecimalMark.Comma), TooSmall))
            throw TooSmall("Give the sum of each reward's square, with no mean taken off.");
        return row;

        bool IsShort(DecimalMark mark) =>
            row[mark] is { Count: > 1 } rewards && spread[mark] < (1 - SquaresSlack) * rewards.Sum * rewards.Mean;

        BanditInputException TooSmall(string advice) =>
            values.Refusal(role, $"is less than any rewards with that sum can have. {advice}");
    }

    /// <summary>
    /// Clicks may be reported a day after their impressions, so only an arm's total must be possible.
    /// </summary>
    private RowValue OfSuccesses(ArmRows arm, WrittenNumber successes, WrittenNumber count)
    {
        var trials = layout.Has(Failures)
            ? new WrittenNumber(successes.Point + count.Point, successes.Comma + count.Comma)
            : count;
        if (areCounts)
            return new RowValue(Sum, successes, trials);
        var (overPoint, overComma) = (successes.Point > trials.Point, successes.Comma > trials.Comma);
        if ((overPoint || overComma) && Fault(overPoint, overComma, MoreThanTrials))
        {
            if (layout.Outcome == Rate)
                throw values.Refusal(Rate, "is over 100%. Write percentages with a % sign, or put one in the header.");
            arm.ExcessLines.Add(rows.Line);
            arm.FirstExcess ??= MoreThanTrials("Correct the row, or check --successes-column and --trials-column.");
        }

        return new RowValue(Successes, successes, trials);
    }

    /// <summary>
    /// Whether the row is at fault under both marks. A fault under one is kept until the mark is known.
    /// </summary>
    private bool Fault(bool underPoint, bool underComma, Func<string, BanditInputException> describe)
    {
        if (underPoint != underComma)
        {
            impossible[(int)(underPoint ? DecimalMark.Point : DecimalMark.Comma)] ??=
                describe($"Correct the row, or try --decimal {(underPoint ? "comma" : "point")}.");
        }

        return underPoint && underComma;
    }

    private BanditInputException MoreThanTrials(string advice) => Message.AtLine(
        rows.Line,
        $"there are more successes ({values.Quote(layout.Outcome)}) than trials ({values.Quote(Trials)}). {advice}");
}
