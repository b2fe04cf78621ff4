namespace R2Bandit.Cli.Input.Experiments;

/// <summary>Counts lines, and remembers the first few for a message.</summary>
internal sealed class LineSet
{
    private const int MostRemembered = 3;

    private readonly List<long> first = [];

    public long Count { get; private set; }

    public long First => first.FirstOrDefault();

    public long Last { get; private set; }

    public void Add(long line)
    {
        Last = line;
        if (Count++ < MostRemembered)
            first.Add(line);
    }

    public override string ToString() =>
        string.Join(", ", first.Select(line => $"line {line}"))
        + (Count > MostRemembered ? $" and {Count - MostRemembered:N0} more" : "");
}
