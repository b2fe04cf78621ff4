using R2Bandit.Experiments.Cells;
using static R2Bandit.Experiments.ColumnRole;

namespace R2Bandit.Experiments.Observations;

/// <summary>A row's numbers under each decimal mark, and the roles that say what they mean.</summary>
/// <param name="OutcomeRole">A reward, successes, a mean or a sum.</param>
/// <param name="Outcome">Its value; 0 in a blank.</param>
/// <param name="Count">The number of trials.</param>
internal readonly record struct RowValue(ColumnRole OutcomeRole, WrittenNumber Outcome, WrittenNumber Count)
{
    /// <summary>Whether the outcome's cell is empty. What that means is settled once the file is read.</summary>
    public bool IsBlank { get; init; }

    /// <summary>What the row says of the spread around a mean or a sum, if anything.</summary>
    public ColumnRole? SpreadRole { get; init; }

    public WrittenNumber Spread { get; init; }

    public bool IsUnambiguous =>
        Outcome.Point == Outcome.Comma && Count.Point == Count.Comma && Spread.Point == Spread.Comma;

    public RewardSummary this[DecimalMark mark] => OutcomeRole switch
    {
        Reward => RewardSummary.OfEqual(Outcome[mark], Count[mark]),
        Successes => RewardSummary.OfSuccesses(Outcome[mark], Count[mark]),
        Mean => Around(Outcome[mark], Count[mark], Spread[mark]),
        Sum when SpreadRole is null || Count[mark] == 0 => RewardSummary.OfBareTotal(Count[mark], Outcome[mark]),
        Sum => Around(Outcome[mark] / Count[mark], Count[mark], Spread[mark]),
        _ => throw new InvalidOperationException($"{OutcomeRole} is not an outcome."),
    };

    public static RowValue OfReward(double reward) => new(Reward, new WrittenNumber(reward), new WrittenNumber(1));

    public RowValue CappedAt(double cap) =>
        this with { Outcome = new WrittenNumber(Math.Min(cap, Outcome.Point), Math.Min(cap, Outcome.Comma)) };

    private RewardSummary Around(double mean, double count, double spread) => RewardSummary.OfSquares(
        count,
        mean,
        SpreadRole switch
        {
            Sd => Math.Max(0, count - 1) * spread * spread,
            Se => Math.Max(0, count - 1) * count * spread * spread,
            Variance => Math.Max(0, count - 1) * spread,
            SumSquares => Math.Max(0, spread - count * mean * mean),
            _ => throw new InvalidOperationException($"{SpreadRole} is not a spread."),
        });
}
