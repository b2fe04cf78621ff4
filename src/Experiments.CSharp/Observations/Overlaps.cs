using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Observations;

/// <summary>Finds rows of totals that an earlier file has too, as where two exports cover the same days.</summary>
internal sealed class Overlaps
{
    // Hashes of rows and of their places, with how often the earlier files have each, and how often this one does.
    private readonly Dictionary<ulong, (int Earlier, int Here)> seen = [];
    private LineSet repeated = new();
    private LineSet different = new();

    /// <param name="place">The row's period, arm and other labels.</param>
    /// <param name="row">Its numbers.</param>
    /// <param name="line">Its line.</param>
    public bool IsRepeat(string place, in RowValue row, long line)
    {
        var (earlier, here) = See(place);
        // Many rows of one trial each are observations, which are alike by chance.
        if (earlier > 1 && row.Count.Point == 1)
            return false;
        var same = See($"{place}\n{row.Outcome}{row.Count}{row.Spread}");
        bool isRepeat = same.Here < same.Earlier;
        if (here < earlier || isRepeat)
            (isRepeat ? repeated : different).Add(line);
        return isRepeat;
    }

    public void FinishFile(bool addsUp, ICollection<ReadingNote> notes)
    {
        repeated.Note(NoteKind.RowsOfEarlierFile, notes);
        if (addsUp)
            different.Note(NoteKind.PeriodsOfEarlierFile, notes);
        (repeated, different) = (new(), new());
        foreach (var (key, count) in seen)
            seen[key] = (Math.Max(count.Earlier, count.Here), 0);
    }

    /// <summary>Counts the text, and returns its counts from before.</summary>
    private (int Earlier, int Here) See(string text)
    {
        ulong key = UserTable.Hash(text);
        var (earlier, here) = seen.GetValueOrDefault(key);
        seen[key] = (earlier, here + 1);
        return (earlier, here);
    }
}
