using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Columns;

/// <summary>What every column of a table is for.</summary>
internal sealed class ColumnPlan
{
    /// <summary>Each column that may hold segments costs time in every row.</summary>
    public const int MostSegmentColumns = 8;

    /// <summary>Labels stand near the left, so a very wide table is not searched to its end in every row.</summary>
    private const int MostLabelColumns = 50;

    private readonly Header header;
    private readonly ReadingOptions options;

    /// <param name="header">The table's header.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="file">The file's name, if it is one of several.</param>
    /// <param name="notes">Receives the columns that are left out.</param>
    public ColumnPlan(Header header, ReadingOptions options, string? file, ICollection<ReadingNote> notes)
    {
        (this.header, this.options) = (header, options);
        Layouts = TableShape.Layouts(header, options, file, notes);
        Spare = [.. header.Columns.Except(Layouts.SelectMany(each => each.Roles.Select(role => each[role])))];
        Conditions = [.. options.Where.Select(condition => Condition.Parse(condition, header))];
        User = FindUser();
        Periods = options.PeriodChoice is { } period ? [Chosen(period, "--period")]
            : PeriodColumns.Find(header, Spare, areTotals: !Layout.IsOneRowAnObservation);
        Segments = options.SegmentChoice is { } segment ? [Chosen(segment, "--within")]
            : options.Within is null ? FindSegments()
            : [];
        Labels = [.. Spare.Take(MostLabelColumns)];
        TestOrEvent = Spare.FirstOrDefault(column => header.Headings[column].Is(Vocabulary.TestOrEvent), -1);
        if (options.Cap is not null && Layout.Outcome != ColumnRole.Reward)
            throw new BanditInputException("--cap needs each observation's reward, but these rows are totals.");
        if (options.IsCumulative && (Layout.Outcome == ColumnRole.Reward || options.Unit is not null))
            throw new BanditInputException("--cumulative is for rows of totals, not for observations or users.");
    }

    /// <summary>One; or, where each arm has columns of its own, one for each arm.</summary>
    public Layout[] Layouts { get; }

    public Layout Layout => Layouts[0];

    /// <summary>The columns that no layout uses.</summary>
    public int[] Spare { get; }

    /// <summary>The spare columns in which a word may tell rows apart, or call one a total.</summary>
    public int[] Labels { get; }

    public Condition[] Conditions { get; }

    /// <summary>The column of --unit; else one that may show a user twice, or -1.</summary>
    public int User { get; }

    /// <summary>Usually one or none. Columns such as year, month and day make a period together.</summary>
    public int[] Periods { get; }

    /// <summary>The column of --within; else those that may hold segments.</summary>
    public int[] Segments { get; }

    /// <summary>A column that tells apart experiments or events, whose rows should not be added up; or -1.</summary>
    public int TestOrEvent { get; }

    /// <summary>The first row that names an arm and an outcome is surely the header.</summary>
    public static HeaderJudge Judge(ReadingOptions options) => (top, index) =>
    {
        string[] row = top[index];
        Heading[] names = [.. row.Where(cell => cell.Length > 0).Distinct().Select(cell => new Heading(cell))];
        var named = Array.FindAll(ColumnRoles.All, role =>
            (options.Columns.TryGetValue(role, out string? choice) && Header.Has(row, choice))
            || (role is not (ColumnRole.Rate or ColumnRole.Se or ColumnRole.Variance)
                && names.Any(name => name.Fits(role))));
        // A row of data can hold such words too, as in "17,treatment,success", but mostly it holds numbers.
        bool looksLikeData = 2 * row.Count(name => name is [>= '0' and <= '9', ..]) >= Header.Filled(row);
        return (named.Length, named is [ColumnRole.Arm, _, ..] && !looksLikeData);
    };

    private int Chosen(string choice, string flag) =>
        header.Column(choice, flag) is var column && Spare.Contains(column)
            ? column
            : throw new BanditInputException($"{flag}: the column {header.Quote(column)} is in use already.");

    private int FindUser()
    {
        bool isLog = Layout.IsOneRowAnObservation, suitsUnits = isLog || Layout.Outcome == ColumnRole.Successes;
        if (options.Unit is { } choice)
        {
            return suitsUnits
                ? Chosen(choice, "--unit")
                : throw new BanditInputException("--unit needs a row for each observation, but these rows are totals.");
        }

        // Beside totals, a bare "id" is more likely an advertisement's than a person's.
        var people = Spare.Where(column => suitsUnits && header.Headings[column].Is(Vocabulary.Person));
        var likely = Spare.Where(column => isLog && header.Headings[column].Words is [.., var holder, var key]
            && Vocabulary.Holder.Contains(holder) && Vocabulary.Key.Contains(key));
        var others = Spare.Where(column => isLog && header.Headings[column].Is(Vocabulary.Identifier));
        return people.Concat(likely).Concat(others).FirstOrDefault(-1);
    }

    /// <summary>
    /// Columns of words. Numbers and yes or no are more often other outcomes, so they need a name such as "store".
    /// </summary>
    private int[] FindSegments()
    {
        bool IsNamed(int column) => header.Headings[column].Mentions(Vocabulary.Segment);
        bool HoldsWords(int column) => !header.Headings[column].Fits(ColumnRole.Reward)
            && header.Sample(column).FirstOrDefault(cell => !CellText.IsEmpty(cell)) is { } first
            && !CellText.IsValue(first);
        return
        [
            .. Spare.Except([User, .. Periods]).OrderByDescending(IsNamed)
                .Where(column => (IsNamed(column) || HoldsWords(column)) && !PeriodColumns.TellsTime(header, column))
                .Take(MostSegmentColumns),
        ];
    }
}
