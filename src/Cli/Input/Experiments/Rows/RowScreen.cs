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
    private readonly (int Column, string Value)[] filters;
    private readonly int experimentColumn;
    private readonly LineSet titles = new();
    private readonly LineSet headings = new();
    private readonly LineSet texts = new();
    private long filtered;
    private long passed;
    private string? firstExperiment;
    private string? otherExperiment;

    /// <summary>Moves the rows on to the header.</summary>
    public RowScreen(IRows rows, Layout layout, ReadingOptions options)
    {
        (this.rows, this.layout, names) = (rows, layout, layout.Header.Names);
        filters =
        [
            .. options.Filters.Select(
                filter => (layout.Header.Column(filter.Column, "--where"), CellText.Name(filter.Value))),
        ];
        experimentColumn = Enumerable.Range(0, names.Length)
            .FirstOrDefault(column => !layout.Uses(column) && ColumnNames.IsExperiment(names[column]), -1);
        for (int above = 0; rows.MoveNext() && above < layout.Header.Index; above++)
        {
            if (!IsEmptyFrom(0))
                titles.Add(rows.Line);
        }
    }

    /// <summary>Whether an empty row stands between the current row and the last one that passed.</summary>
    public bool FollowsGap { get; private set; }

    public bool MoveNext()
    {
        FollowsGap = false;
        while (rows.MoveNext())
        {
            var arm = rows[layout[ColumnRole.Arm]];
            if (arm.IsEmpty && IsEmptyFrom(0))
                FollowsGap = passed > 0;
            else if (rows.Width == 1)
                texts.Add(rows.Line);
            else if (IsHeading(arm))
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
        {
            var wanted = filters.Select(
                filter => $"{Wording.Quote(filter.Value)} in {Wording.Quote(names[filter.Column])}");
            throw new BanditInputException($"--where: no row has {string.Join(" and ", wanted)}.");
        }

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
        if (rows.Width > names.Length && !IsEmptyFrom(names[^1].Length > 0 ? names.Length : names.Length - 1))
        {
            throw Wording.AtLine(
                rows.Line,
                $"the row has {rows.Width} cells, but the header has {names.Length}: "
                + $"{Wording.QuoteAll(Enumerable.Range(0, rows.Width).Select(column => rows[column].ToString()))}. "
                + $"Put quotes around a name or number that holds a {Wording.Quote($"{rows.Separator}")}.");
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
    private bool IsHeading(ReadOnlySpan<char> arm)
    {
        if (arm.Equals(layout.Name(ColumnRole.Arm), StringComparison.OrdinalIgnoreCase)
            && rows[layout[layout.Outcome]].Equals(layout.Name(layout.Outcome), StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        return passed == 0
            && (arm is ['(', .., ')'] or ['[', .., ']'] || !arm.ContainsAnyExcept("-:"))
            && !layout.Roles.Any(role => CellWords.IsValue(rows[layout[role]]));
    }

    private bool IsWanted()
    {
        foreach (var (column, value) in filters)
        {
            var cell = rows[column];
            if (!cell.SequenceEqual(value) && (System.Text.Ascii.IsValid(cell) || CellText.Name(cell) != value))
                return false;
        }

        return true;
    }
}
