using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>One way to read the rows, where they allow several.</summary>
/// <param name="Rows">The rows that hold the arms' data.</param>
/// <param name="BlanksAreZero">Whether an empty outcome means 0.</param>
/// <param name="KeepsSharedUsers">Whether a user who was seen in several arms counts for the first.</param>
/// <param name="Within">The place of the column of segments to compare within, or null to add them up.</param>
internal sealed record Reading(List<ArmRows> Rows, bool BlanksAreZero, bool KeepsSharedUsers, int? Within)
{
    /// <summary>Each arm's rewards, in order of first appearance: all of them, or those in one segment.</summary>
    public OrderedDictionary<string, ArmPeriods> Rewards(
        PeriodGrid grid, ICollection<ReadingNote> notes, int segment = -1)
    {
        OrderedDictionary<string, ArmPeriods> arms = [];
        foreach (var arm in Rows.GroupBy(rows => rows.Name))
        {
            var rewards = arms[arm.Key] = RunningTotals.Gains(arm, Counts, grid, notes);
            var (column, value) = segment < 0 ? (0, 0) : (1 + Within!.Value, segment);
            foreach (var (period, part) in
                arm.SelectMany(rows => rows.Rewards(column, value, BlanksAreZero, KeepsSharedUsers)))
            {
                rewards.Include(period, part);
            }
        }

        return arms;

        bool Counts(RunningTotal total) =>
            (BlanksAreZero || !total.Row.IsBlank) && (segment < 0 || total.Segments[Within!.Value] == segment);
    }
}
