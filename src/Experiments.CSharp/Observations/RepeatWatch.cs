using System.Runtime.InteropServices;
using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments.Observations;

/// <summary>
/// Notices ids that repeat, in memory that does not grow. It knows every id of a short file. Of a long one it knows a
/// sample, chosen by hash so that all of a sampled user's rows are seen, and the latest ids, which catch a lone bot.
/// </summary>
/// <param name="column">The name of the column of ids.</param>
/// <param name="argument">The same as a flag's value.</param>
internal sealed class RepeatWatch(string column, string argument)
{
    private const int MostSampled = 100_000;
    private const int RecentIds = 1 << 12;

    /// <summary>
    /// Tuned. A column with so few values in many rows holds kinds of user, such as new and returning.
    /// </summary>
    private const int FewKinds = 3;
    private const int ManyRows = 60;

    private readonly Dictionary<ulong, ArmRows> sample = [];
    private readonly (ulong Id, ArmRows? Arm)[] recent = new (ulong, ArmRows?)[RecentIds];
    private ulong largestSampled = ulong.MaxValue;
    private long rows;
    private string[]? repeated;
    private string[]? inSeveralArms;

    public void See(ReadOnlySpan<char> user, ArmRows arm)
    {
        if (inSeveralArms is not null && sample.Count > FewKinds)
            return;
        rows++;
        ulong id = UserTable.Hash(user);
        ref var slot = ref recent[id % RecentIds];
        var earlier = slot.Id == id ? slot.Arm : null;
        slot = (id, arm);
        if (id <= largestSampled)
            earlier = Sampled(id, arm) ?? earlier;
        if (earlier is not null && (repeated is null || earlier != arm))
            SeeAgain(user, earlier.Name, arm.Name);
    }

    /// <summary>One id for the whole file is the advertiser's own.</summary>
    public ReadingNote? Note() =>
        (inSeveralArms ?? repeated) is not { } names || sample.Count == 1
        || (sample.Count <= FewKinds && rows > ManyRows)
            ? null
            : new(NoteKind.RepeatedUser, [column, .. names]) { Flags = $"--unit {argument}" };

    private void SeeAgain(ReadOnlySpan<char> user, string earlierArm, string arm)
    {
        if (CellText.IsEmpty(user) || TotalLabels.IsPlain(user))
            return;
        if (earlierArm == arm)
            repeated ??= [user.ToString()];
        else
            inSeveralArms ??= [user.ToString(), earlierArm, arm];
    }

    /// <summary>The arm that the id was first seen in, or null if it is new.</summary>
    private ArmRows? Sampled(ulong id, ArmRows arm)
    {
        ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(sample, id, out bool isKnown);
        if (isKnown)
            return first;
        first = arm;
        if (sample.Count > MostSampled)
        {
            largestSampled /= 2;
            foreach (ulong known in sample.Keys)
            {
                if (known > largestSampled)
                    sample.Remove(known);
            }
        }

        return null;
    }
}
