using R2Bandit.Cli.Input.Experiments.Arms;
using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>Passes the rows below the header that hold data, and keeps count of the others.</summary>
internal sealed class RowScreen
{
    private readonly IRows rows;
    private readonly Layout layout;
    private readonly string[] names;
    private readonly RowFilter[] filters;
    private readonly CancellationToken cancellation;
    private readonly int keyColumn;
    private readonly int experimentColumn;
    private readonly LineSet titles = new();
    private readonly LineSet headings = new();
    private readonly LineSet texts = new();
    private long filtered;
    private long passed;
    private string? firstExperiment;
    private string? otherExperiment;

    /// <summary>Moves the rows on to the header.</summary>
    public RowScreen(Table table, Layout layout, int[] spareColumns, ReadingOptions options)
    {
        (rows, this.layout, names, cancellation) = (table.Rows, layout, layout.Header.Names, options.Cancellation);
        keyColumn = layout[layout.Roles[0]];
        filters = [.. options.Filters.Select(condition => new RowFilter(condition, table, options))];
        experimentColumn = spareColumns.FirstOrDefault(column => ColumnNames.IsExperiment(names[column]), -1);
        for (int above = 0; rows.MoveNext() && above < layout.Header.Index; above++)
        {
            if (!IsEmptyFrom(0))
                titles.Add(rows.Line);
        }
    }

    /// <summary>How many empty rows stand between the current row and the last one that passed.</summary>
    public long Gap { get; private set; }

    public bool MoveNext()
    {
        Gap = 0;
        while (rows.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            var key = rows[keyColumn];
            if (key.IsEmpty && IsEmptyFrom(0))
                Gap += Math.Sign(passed);
            else if (rows.Width == 1 && (layout.FixedArm is null || !CellWords.IsValue(key)) && names.Length > 1)
                texts.Add(rows.Line);
            else if (IsHeading(key))
                headings.Add(rows.Line);
            else if (!IsWanted())
                filtered++;
            else
                return Pass();
        }

        return false;
    }

    public void Finish(List<string> notes)
    {
        if (passed == 0 && filtered > 0)
            throw new BanditInputException($"--where: no row has {string.Join(" and ", filters.AsEnumerable())}.");

        Note(titles, "above the header");
        Note(headings, "of headings or units");
        Note(texts, "of text with no columns");
        if (filtered > 0)
            notes.Add($"Left out {Wording.Count(filtered, "row")} that --where does not match.");
        if (otherExperiment is not null)
        {
            string column = names[experimentColumn];
            notes.Add(
                $"The column {Wording.Quote(column)} has more than one value, such as "
                + $"{Wording.Quote(firstExperiment)} and {Wording.Quote(otherExperiment)}, and their rows were added "
                + $"up. To decide one of them, add --where {Wording.Quote($"{column}={firstExperiment}")}.");
        }

        void Note(LineSet lines, string what)
        {
            if (lines.Count > 0)
                notes.Add($"Left out {Wording.Count(lines.Count, "row")} {what} ({lines}).");
        }
    }

    private bool Pass()
    {
        // One cell too many shifts the others, as when 12,400 is not in quotes. A trailing separator adds no cell.
        if (rows.Width > names.Length && rows.Separator is not null
            && !IsEmptyFrom(names[^1].Length > 0 ? names.Length : names.Length - 1))
        {
            throw TooWide();
        }

        if (experimentColumn >= 0 && otherExperiment is null && rows[experimentColumn] is [_, ..] experiment
            && !experiment.SequenceEqual(firstExperiment ??= experiment.ToString())
            && !TotalRows.IsPlainLabel(experiment))
        {
            otherExperiment = experiment.ToString();
        }

        passed++;
        return true;
    }

    private BanditInputException TooWide() => Wording.AtLine(
        rows.Line,
        $"the row has {rows.Width} cells, but the header has {names.Length}: "
        + $"{Wording.QuoteAll(Enumerable.Range(0, rows.Width).Select(column => rows[column].ToString()))}. "
        + $"Put quotes around a name or number that holds a {Wording.Quote($"{rows.Separator}")}.");

    private bool IsEmptyFrom(int first)
    {
        for (int column = first; column < rows.Width; column++)
        {
            if (!rows[column].IsEmpty)
                return false;
        }

        return true;
    }

    /// <summary>The header again, as where exports were joined, or a row of units or dashes right below it.</summary>
    private bool IsHeading(ReadOnlySpan<char> key)
    {
        if (key.Equals(names[keyColumn], StringComparison.OrdinalIgnoreCase)
            && rows[layout[layout.Outcome]].Equals(layout.Name(layout.Outcome), StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        return passed == 0
            && (key is ['(', .., ')'] or ['[', .., ']'] || !key.ContainsAnyExcept("-:"))
            && (layout.FixedArm is null || !key.IsEmpty)
            && !layout.Roles.Any(role => CellWords.IsValue(rows[layout[role]]));
    }

    private bool IsWanted()
    {
        RowFilter? undecided = null;
        foreach (var filter in filters)
        {
            bool? matches = filter.Matches();
            if (matches == false)
                return false;
            undecided ??= matches is null ? filter : null;
        }

        // A total or a footnote has no date, and lies in no range.
        if (undecided is not null && CellWords.IsValue(rows[layout[layout.Outcome]])
            && TotalRows.LabelOf(rows[undecided.Column]) == TotalLabel.None)
        {
            throw undecided.Incomparable();
        }

        return undecided is null;
    }
}
