using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

/// <summary>
/// A file's table, whatever its format: its header, and a cursor that has yet to reach the first row.
/// </summary>
internal sealed record Table(Header Header, IRows Rows)
{
    /// <summary>A second cursor over the start of the file, if the format can give one cheaply.</summary>
    public Func<IRows>? Preview { get; init; }

    /// <summary>Adds what the format has to say once the rows are read, given the names that were met.</summary>
    public Action<IEnumerable<string>, ICollection<ReadingNote>> Finish { get; init; } = (_, _) => { };

    /// <summary>Moves the rows on to the header.</summary>
    public void SkipToData(ICollection<ReadingNote> notes)
    {
        var titles = new LineSet();
        for (int above = 0; Rows.MoveNext() && above < Header.Index; above++)
        {
            if (!IsEmptyFrom(0))
                titles.Add(Rows.Line);
        }

        titles.Note(NoteKind.RowsAboveHeader, notes);
    }

    public bool IsEmptyFrom(int first)
    {
        for (int column = first; column < Rows.Width; column++)
        {
            if (!Rows[column].IsEmpty)
                return false;
        }

        return true;
    }

    /// <summary>
    /// One cell too many shifts the others, as when 12,400 is not in quotes. A trailing separator adds no cell.
    /// </summary>
    public void RequireFittingRow()
    {
        string[] names = Header.Names;
        if (Rows.Width > names.Length && Rows.Separator is not null
            && !IsEmptyFrom(names is [.., ""] ? names.Length - 1 : names.Length))
        {
            throw Message.AtLine(
                Rows.Line,
                $"the row has {Rows.Width} cells, but the header has {names.Length}: "
                + $"{Message.QuoteAll(Enumerable.Range(0, Rows.Width).Select(column => Rows[column].ToString()))}. "
                + $"Put quotes around a name or number that holds a '{Rows.Separator}'.");
        }
    }

    /// <summary>A column's cells in the preview, which is far longer than the header's sample.</summary>
    public IEnumerable<string> LongSample(int column)
    {
        // Dates that start with the year, as most do, have nothing more to tell.
        if (Preview is null || Header.Sample(column).All(cell => cell is [_, _, _, _, '-' or '/', ..]))
            return Header.Sample(column);
        List<string> cells = [];
        var rows = Preview();
        using (rows as IDisposable)
        {
            try
            {
                while (rows.MoveNext())
                    cells.Add(rows[column].ToString());
            }
            catch (BanditInputException)
            {
                // The preview may end inside a row. Any real fault is met again in the reading itself.
            }
        }

        return cells.SkipLast(1).Concat(Header.Sample(column));
    }
}
