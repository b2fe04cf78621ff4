namespace R2Bandit.Experiments.Notes;

/// <summary>Counts lines, and remembers the first few for a note.</summary>
internal sealed class LineSet
{
    private const int MostRemembered = 3;

    public List<long> First { get; private init; } = [];

    public long Count { get; private set; }

    public long Last { get; private set; }

    public static LineSet Union(params IEnumerable<LineSet> sets) => new()
    {
        First = [.. sets.SelectMany(set => set.First).Distinct().Order().Take(MostRemembered)],
        Count = sets.Sum(set => set.Count),
    };

    public void Add(long line)
    {
        Last = line;
        if (Count++ < MostRemembered)
            First.Add(line);
    }

    /// <summary>Adds a note on these lines, if there are any.</summary>
    public void Note(NoteKind kind, ICollection<ReadingNote> notes, params IEnumerable<string> names)
    {
        if (Count > 0)
            notes.Add(new ReadingNote(kind, this, names));
    }
}
