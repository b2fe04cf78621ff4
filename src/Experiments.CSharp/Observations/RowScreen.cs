using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Columns;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Observations;

/// <summary>Passes the rows below the header that hold data, and keeps count of the others.</summary>
internal sealed class RowScreen
{
    private readonly Table table;
    private readonly IRows rows;
    private readonly Layout layout;
    private readonly string[] names;
    private readonly RowFilter[] filters;
    private readonly RowFilter[] laterFilters;
    private readonly CancellationToken cancellation;
    private readonly int keyColumn;
    private readonly int experimentColumn;
    private readonly LineSet headings = new();
    private readonly LineSet texts = new();
    private readonly LineSet filtered = new();
    private long passed;
    private string? firstExperiment;
    private string? otherExperiment;

    public RowScreen(Table table, ColumnPlan plan, ReadingOptions options)
    {
        (this.table, rows, layout, names) = (table, table.Rows, plan.Layout, table.Header.Names);
        (keyColumn, experimentColumn, cancellation) = (layout[layout.Roles[0]], plan.TestOrEvent, options.Cancellation);
        var all = plan.Conditions.Select(condition => new RowFilter(condition, table, options)).ToLookup(
            filter => options.IsCumulative
                && (plan.Periods.Contains(filter.Column) || PeriodColumns.TellsTime(table.Header, filter.Column)));
        (filters, laterFilters) = ([.. all[false]], [.. all[true]]);
    }

    /// <summary>How many empty rows stand between the current row and the last one that passed.</summary>
    public long Gap { get; private set; }

    /// <summary>False for a running total outside the chosen periods, which passes to be taken off the next.</summary>
    public bool IsChosen { get; private set; }

    public bool ComparesDates => filters.Concat(laterFilters).Any(filter => filter.ComparesDates);

    public bool MoveNext()
    {
        Gap = 0;
        while (rows.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            var key = rows[keyColumn];
            if (key.IsEmpty && table.IsEmptyFrom(0))
                Gap += Math.Sign(passed);
            else if (rows.Width == 1 && (layout.FixedArm is null || !CellText.IsValue(key)) && names.Length > 1)
                texts.Add(rows.Line);
            else if (IsHeading(key))
                headings.Add(rows.Line);
            else if (Meets(filters) != true || Meets(laterFilters) is not { } isChosen)
                filtered.Add(rows.Line);
            else
                return Pass(isChosen);
        }

        return false;
    }

    public void Finish(ICollection<ReadingNote> notes)
    {
        if (passed == 0 && filtered.Count > 0)
        {
            throw new BanditInputException(
                $"--where: no row has {string.Join(" and ", filters.Concat(laterFilters))}.");
        }

        headings.Note(NoteKind.HeadingRows, notes);
        texts.Note(NoteKind.TextRows, notes);
        filtered.Note(NoteKind.FilteredRows, notes);
        if (otherExperiment is not null)
        {
            notes.Add(new(NoteKind.SeveralExperiments, names[experimentColumn], firstExperiment!, otherExperiment)
            {
                Flags = $"--where {Message.Quote($"{names[experimentColumn]}={firstExperiment}")}",
            });
        }
    }

    private bool Pass(bool isChosen)
    {
        if (rows.Width > names.Length)
            table.RequireFittingRow();
        if (experimentColumn >= 0 && otherExperiment is null && rows[experimentColumn] is [_, ..] experiment
            && !experiment.SequenceEqual(firstExperiment ??= experiment.ToString()) && !TotalLabels.IsPlain(experiment))
        {
            otherExperiment = experiment.ToString();
        }

        if (IsChosen = isChosen)
            passed++;
        else
            filtered.Add(rows.Line);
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
            && !layout.Roles.Any(role => CellText.IsValue(rows[layout[role]]));
    }

    /// <summary>Null for a total or a footnote, which has no date and lies in no range.</summary>
    private bool? Meets(RowFilter[] conditions)
    {
        RowFilter? undecided = null;
        foreach (var filter in conditions)
        {
            bool? matches = filter.Matches();
            if (matches == false)
                return false;
            undecided ??= matches is null ? filter : null;
        }

        return undecided is null ? true
            : CellText.IsValue(rows[layout[layout.Outcome]])
                && TotalLabels.Of(rows[undecided.Column]) == TotalLabel.None
                ? throw undecided.Incomparable()
            : null;
    }
}
