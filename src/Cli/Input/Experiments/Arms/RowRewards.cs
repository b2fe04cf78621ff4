using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Text;
using static R2Bandit.Cli.Input.Experiments.Columns.ColumnRole;

namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Adds the current row's values to its arm, under each decimal mark.</summary>
internal sealed class RowRewards(IRows rows, Layout layout, ValueReader values)
{
    // Whether 96 successes are more than "1.000" trials depends on the decimal mark, which is settled last.
    private readonly BanditInputException?[] impossible = new BanditInputException?[2];

    /// <summary>Adds the row, or returns false if its outcome is empty.</summary>
    public bool Add(ArmRows arm)
    {
        var outcome = values.Read(layout.Outcome);
        var count = layout.IsOneRowAnObservation ? new Readings(1) : values.Read(CountRole);
        if (outcome is not { } value)
            return false;
        if (count is not { } size)
            throw values.Refusal(layout.Outcome, $"has no count beside it in {layout.Quote(CountRole)}. Fill it in.");
        if (layout.Outcome == Reward)
            AddRewards(arm, value, size);
        else if (layout.Outcome == Mean)
            AddSummary(arm, value, size);
        else
            AddSuccesses(arm, value, size);
        return true;
    }

    public bool IsImpossible(DecimalMark mark) => impossible[(int)mark] is not null;

    public void RequirePossible(DecimalMark mark)
    {
        if (impossible[(int)mark] is { } refusal)
            throw refusal;
    }

    private ColumnRole CountRole => layout.Has(Failures) ? Failures : Trials;

    private void AddRewards(ArmRows arm, Readings reward, Readings count)
    {
        var summary = RewardSummary.OfEqual(reward.Point, count.Point);
        if (summary.IsNumeric && arm.NumericRows++ == 0)
            arm.FirstNumeric = (rows.Line, rows[layout[Reward]].ToString());
        arm.Add(rows.Line, summary, RewardSummary.OfEqual(reward.Comma, count.Comma));
    }

    private void AddSummary(ArmRows arm, Readings mean, Readings count)
    {
        var sd = values.Read(Sd) ?? (count.Point <= 1
            ? default
            : throw values.Refusal(Mean, $"has no standard deviation beside it in {layout.Quote(Sd)}. Fill it in."));
        arm.Add(
            rows.Line,
            RewardSummary.OfSummary(count.Point, mean.Point, sd.Point),
            RewardSummary.OfSummary(count.Comma, mean.Comma, sd.Comma));
    }

    private void AddSuccesses(ArmRows arm, Readings successes, Readings count)
    {
        var trials = layout.Has(Failures)
            ? new Readings(successes.Point + count.Point, successes.Comma + count.Comma)
            : count;
        var (overPoint, overComma) = (successes.Point > trials.Point, successes.Comma > trials.Comma);
        if (overPoint && overComma)
            throw MoreThanTrials("Correct the row, or check --successes-column and --trials-column.");
        if (overPoint || overComma)
        {
            impossible[(int)(overPoint ? DecimalMark.Point : DecimalMark.Comma)] ??=
                MoreThanTrials($"Correct the row, or try --decimal {(overPoint ? "comma" : "point")}.");
        }

        arm.Add(
            rows.Line,
            RewardSummary.OfSuccesses(successes.Point, trials.Point),
            RewardSummary.OfSuccesses(successes.Comma, trials.Comma));
    }

    private BanditInputException MoreThanTrials(string advice) => Wording.AtLine(
        rows.Line,
        $"there are more successes ({values.Quote(Successes)}) than trials ({values.Quote(Trials)}). {advice}");
}
