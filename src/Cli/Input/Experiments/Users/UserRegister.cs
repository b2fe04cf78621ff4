using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Periods;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Users;

/// <summary>For --unit: gathers each user's rows, from all the files, into one observation.</summary>
internal sealed class UserRegister
{
    private readonly UserTable users = new();
    private readonly OrderedDictionary<ArmRows, LineSet> linesWithoutId = [];

    public void Add(ReadOnlySpan<char> id, ArmRows arm, long period, in RowValue row, long line)
    {
        int place = linesWithoutId.IndexOf(arm);
        if (place < 0)
        {
            place = linesWithoutId.Count;
            linesWithoutId.Add(arm, new LineSet());
        }

        if (CellWords.IsEmpty(id))
        {
            linesWithoutId[arm].Add(line);
            return;
        }

        ref var user = ref users.FindOrAdd(UserId.Hash(id), out bool isNew);
        if (isNew)
            (user.Arm, user.FirstPeriod) = (place, period);
        user.IsInSeveralArms |= user.Arm != place && ArmOf(user).Name != arm.Name;
        if (period > PeriodGrid.None && period < user.FirstPeriod)
            user.FirstPeriod = period;
        user.HasValue |= !row.IsBlank;
        user.Sum = new Readings(user.Sum.Point + row.Outcome.Point, user.Sum.Comma + row.Outcome.Comma);
    }

    /// <summary>Call this after each file, since the next may have another decimal mark.</summary>
    public void Settle(DecimalMark mark)
    {
        for (int place = 0; place < users.Count; place++)
            users[place].Sum = new Readings(users[place].Sum[mark]);
    }

    /// <summary>Gives each arm its users, in the period in which they were first seen.</summary>
    public void Finish(List<ArmRows> kept, double? cap, List<string> notes)
    {
        bool isBinary = !kept.Exists(arm => arm.Whole.IsNumeric);
        int inSeveral = 0;
        for (int place = 0; place < users.Count; place++)
        {
            var user = users[place];
            double reward = isBinary ? Math.Sign(user.Sum.Point) : user.Sum.Point;
            if (user.IsInSeveralArms)
                inSeveral++;
            else
                ArmOf(user).Count(user.FirstPeriod, RowValue.OfReward(reward) with { IsBlank = !user.HasValue }, cap);
        }

        if (inSeveral > 0)
            notes.Add($"Left out {Wording.Count(inSeveral, "user")} seen in more than one arm.");
        var withoutId = kept.Select(linesWithoutId.GetValueOrDefault).OfType<LineSet>();
        if (withoutId.Where(lines => lines.Count > 0).ToArray() is [var first, ..] all)
        {
            notes.Add(
                $"Left out {Wording.Count(all.Sum(lines => lines.Count), "row")} with no user id "
                + $"({first}{(all.Length > 1 ? ", and in other arms" : "")}).");
        }
    }

    private ArmRows ArmOf(in User user) => linesWithoutId.GetAt(user.Arm).Key;
}
