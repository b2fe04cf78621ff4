using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments;

/// <summary>Something that was left out, assumed or found suspect in reading a file.</summary>
public sealed class ReadingNote
{
    internal ReadingNote(NoteKind kind, params IEnumerable<string> names) => (Kind, Names) = (kind, [.. names]);

    internal ReadingNote(NoteKind kind, LineSet lines, params IEnumerable<string> names)
        : this(kind, names) => (Count, Lines) = (lines.Count, lines.First);

    /// <summary>What the note is about. Each kind says what the other members hold.</summary>
    public NoteKind Kind { get; }

    /// <summary>The file that it concerns, if that is one of several.</summary>
    public string? File { get; internal set; }

    /// <summary>The columns, arms or cells that it concerns, as the file has them.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The figures behind it.</summary>
    public IReadOnlyList<double> Numbers { get; internal init; } = [];

    /// <summary>How many rows or users it concerns.</summary>
    public long Count { get; internal init; }

    /// <summary>The first few of those rows' lines.</summary>
    public IReadOnlyList<long> Lines { get; internal init; } = [];

    /// <summary>The command-line flags that would read the file another way, such as <c>--blank zero</c>.</summary>
    public string? Flags { get; internal init; }
}
