using R2Bandit.Cli.Input.Experiments.Columns;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>
/// A file's table, whatever its format: its header, and a cursor that has yet to reach the first row.
/// </summary>
internal sealed record Table(Header Header, IRows Rows)
{
    /// <summary>A second cursor over the start of the file, if the format can give one cheaply.</summary>
    public Func<IRows>? Preview { get; init; }

    /// <summary>What the format has to say once the rows are read, given the arms' names.</summary>
    public Func<IEnumerable<string>, IEnumerable<string>> Cautions { get; init; } = _ => [];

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
