namespace R2Bandit.Experiments.Observations;

/// <summary>The last period that was parsed. In a log, the next row's is mostly the same but for its seconds.</summary>
internal sealed class LatestCell
{
    private readonly char[] text = new char[64];
    private int length;

    // Where the seconds and their fraction stand. They do not change the period.
    private int secondsStart;
    private int secondsEnd;

    public bool Matches(ReadOnlySpan<char> cell) =>
        cell.Length == length && length <= text.Length
        && cell[..secondsStart].SequenceEqual(text.AsSpan(0, secondsStart))
        && cell[secondsEnd..].SequenceEqual(text.AsSpan(secondsEnd, length - secondsEnd));

    public void Remember(ReadOnlySpan<char> cell, bool hasSeconds)
    {
        length = secondsStart = secondsEnd = cell.Length;
        if (!cell.TryCopyTo(text) || !hasSeconds || cell.IndexOf(':') is not (var colon and >= 0))
            return;
        if (cell[colon..] is [_, _, _, ':', ..])
        {
            secondsStart = secondsEnd = colon + ":00:".Length;
            while (secondsEnd < length && (char.IsAsciiDigit(cell[secondsEnd]) || cell[secondsEnd] == '.'))
                secondsEnd++;
        }
    }
}
