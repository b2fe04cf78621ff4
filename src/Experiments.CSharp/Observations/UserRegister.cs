using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments.Observations;

/// <summary>For --unit: gathers each user's rows, from all the files, into one observation.</summary>
internal sealed class UserRegister
{
    private readonly UserTable users = new();
    private readonly List<(ArmRows Arm, long Period)> starts = [];
    private readonly List<Paged<short>> segmentsOf = [];

    // What each user's sum gains under a decimal comma. Most files never need it.
    private Paged<double>? commaGains;

    public void Add(
        ReadOnlySpan<char> id, ArmRows arm, long period, in RowValue row, long line, SegmentColumn[] segments)
    {
        if (CellText.IsEmpty(id))
        {
            arm.LinesWithoutUser.Add(line);
            return;
        }

        int place = users.FindOrAdd(UserTable.Hash(id), out bool isNew);
        ref var user = ref users[place];
        var (firstArm, firstPeriod) = isNew ? (arm, period) : starts[user.Start];
        // Rows from before a user was given an arm are no part of the experiment.
        if (arm.IsPlaceholder && !firstArm.IsPlaceholder)
            return;
        if (firstArm.IsPlaceholder && !arm.IsPlaceholder)
            (user, isNew) = (new User { Id = user.Id }, true);

        user.IsShared |= !isNew && firstArm != arm && firstArm.Name != arm.Name;
        user.HasValue |= !row.IsBlank;
        user.Sum += row.Outcome.Point;
        if (row.Outcome.Comma != row.Outcome.Point)
            (commaGains ??= new())[place] += row.Outcome.Comma - row.Outcome.Point;
        if (!isNew && !(period > PeriodGrid.None && period < firstPeriod))
            return;

        if (arm.UserStarts.TryAdd(period, starts.Count))
            starts.Add((arm, period));
        user.Start = arm.UserStarts[period];
        for (int column = 0; column < segments.Length; column++)
        {
            if (column == segmentsOf.Count)
                segmentsOf.Add(new());
            if (!segments[column].IsGivenUp)
                segmentsOf[column][place] = segments[column].Current;
        }
    }

    /// <summary>Call this after each file, since the next may have another decimal mark.</summary>
    public void Settle(DecimalMark mark)
    {
        for (int place = 0; commaGains is not null && mark == DecimalMark.Comma && place < users.Count; place++)
            users[place].Sum += commaGains[place];
        commaGains = null;
    }

    /// <summary>Counts each user in the arm, period and segments of the first row.</summary>
    /// <returns>How many users were seen in several arms.</returns>
    public int Finish(Gathering gathering, bool isBinary)
    {
        int shared = 0;
        for (int place = 0; place < users.Count; place++)
        {
            gathering.Options.Cancellation.ThrowIfCancellationRequested();
            var user = users[place];
            for (int column = 0; column < segmentsOf.Count; column++)
            {
                if (!gathering.Segments[column].IsGivenUp)
                    gathering.Segments[column].Current = segmentsOf[column][place];
            }

            var row = RowValue.OfReward(isBinary ? Math.Sign(user.Sum) : user.Sum) with { IsBlank = !user.HasValue };
            gathering.Count(starts[user.Start].Arm, starts[user.Start].Period, row, user.IsShared);
            shared += user.IsShared ? 1 : 0;
        }

        return shared;
    }
}
