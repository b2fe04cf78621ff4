using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Rows;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>The row that names the columns, found among titles and notes at the top of a table.</summary>
internal sealed class Header
{
    private const int RowsSearched = 100;

    // A name is short; looking into longer cells would only cost time.
    private const int LongestName = 200;

    private Header(List<string[]> top, int index, int rolesNamed, bool namesArmAndOutcome)
    {
        (Index, NamesArmAndOutcome, RolesNamed) = (index, namesArmAndOutcome, rolesNamed);
        Names = index < top.Count ? top[index] : [];
        Below = top[Math.Min(index + 1, top.Count)..];
        Merit = (namesArmAndOutcome, Names.Length > 1 ? rolesNamed : 0, Filled(Names));
    }

    /// <summary>How many rows stand above the header.</summary>
    public int Index { get; }

    public string[] Names { get; }

    /// <summary>The first rows of data.</summary>
    public IReadOnlyList<string[]> Below { get; }

    /// <summary>Whether the table has no more rows than those.</summary>
    public bool IsWholeTable => Index + 1 + Below.Count < RowsSearched;

    public bool NamesArmAndOutcome { get; }

    /// <summary>Ranks the headers that different separators or sheets give.</summary>
    public (bool, int, int) Merit { get; }

    /// <summary>Why the search stopped early, if it did.</summary>
    public BanditInputException? Obstacle { get; private set; }

    private int RolesNamed { get; }

    /// <summary>
    /// The first row that names an arm and an outcome. Failing that, the first of the fullest rows, with a preference
    /// for one that names two roles.
    /// </summary>
    public static Header Find(IRows rows, ReadingOptions options)
    {
        var (top, obstacle) = Top(rows);
        // One name may be missing, as above a column of row numbers.
        int fullest = top.Select(Filled).DefaultIfEmpty().Max();
        int enough = fullest > 2 ? fullest - 1 : fullest;
        var candidates = top
            .Select((row, index) => (row, index))
            .Where(candidate => Filled(candidate.row) > 1)
            .Select(candidate => Assess(top, candidate.index, options));
        var header = candidates.FirstOrDefault(candidate => candidate.NamesArmAndOutcome)
            ?? candidates.FirstOrDefault(candidate => candidate.RolesNamed > 1 && Filled(candidate.Names) >= enough)
            ?? Assess(top, Math.Max(0, top.FindIndex(row => Filled(row) >= enough)), options);
        header.Obstacle = obstacle;
        return header;
    }

    /// <summary>The column that the user means by a name or by a number from 1.</summary>
    public int Column(string choice, string flag)
    {
        int[] exact = Matching(Names, choice, StringComparison.Ordinal);
        return (exact.Length > 0 ? exact : Matching(Names, choice, StringComparison.OrdinalIgnoreCase)) switch
        {
            [var only] => only,
            [] when int.TryParse(choice, out int number) && number >= 1 && number <= Names.Length => number - 1,
            [] => throw new BanditInputException($"{flag}: there is no column '{choice}'. {Listing()}"),
            var several => throw new BanditInputException(
                $"{flag}: more than one column is named '{choice}'. "
                + $"Give its number: {string.Join(" or ", several.Select(column => column + 1))}."),
        };
    }

    public bool Has(string name) => Matching(Names, name, StringComparison.OrdinalIgnoreCase).Length > 0;

    /// <summary>The column's cells in the first rows of data, but for empty ones.</summary>
    public IEnumerable<string> Sample(int column) =>
        Below.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length > 0);

    /// <summary>The same cells as numbers, row for row. Of two readings, this takes the one with thousands.</summary>
    public IEnumerable<double?> Numbers(int column) => Below
        .Select(row => NumberSyntax.Parse(row.ElementAtOrDefault(column)).Value)
        .Select(value => double.MaxNumber(value.Point, value.Comma))
        .Select(number => double.IsNaN(number) ? (double?)null : number);

    public string Quote(int column) => Names[column].Length > 0 ? Wording.Quote(Names[column]) : $"{column + 1}";

    /// <summary>The column as it would be typed in a shell: by its number where the name would not do.</summary>
    public string Argument(int column)
    {
        string name = Names[column];
        if (Names.Count(other => other == name) > 1 || name is "" or ['-', ..] || name.AsSpan().ContainsAny("'\n"))
            return $"{column + 1}";
        return name.All(letter => char.IsLetterOrDigit(letter) || letter == '_') ? name : $"'{name}'";
    }

    public string Listing() => $"The columns are {Wording.QuoteAll(Names.Where(name => name.Length > 0))}.";

    private static int[] Matching(string[] names, string choice, StringComparison comparison) =>
        [.. Enumerable.Range(0, names.Length).Where(column => names[column].Equals(CellText.Name(choice), comparison))];

    private static int Filled(string[] row) => row.Count(cell => cell.Length > 0);

    private static Header Assess(List<string[]> top, int index, ReadingOptions options)
    {
        string[] names = index < top.Count ? top[index] : [];
        ColumnRole[] named =
        [
            .. Enum.GetValues<ColumnRole>().Where(role =>
                (options.Columns.TryGetValue(role, out string? choice)
                    && Matching(names, choice, StringComparison.OrdinalIgnoreCase).Length > 0)
                || (role is not (ColumnRole.Rate or ColumnRole.Se)
                    && names.Any(name => ColumnNames.Tier(name, role) is not null))),
        ];
        // A row of data can hold such words too, as in "17,treatment,success", but mostly it holds numbers.
        bool looksLikeData = 2 * names.Count(name => name is [>= '0' and <= '9', ..]) >= Filled(names);
        return new Header(top, index, named.Length, named is [ColumnRole.Arm, _, ..] && !looksLikeData);
    }

    private static (List<string[]> Rows, BanditInputException? Obstacle) Top(IRows rows)
    {
        List<string[]> top = [];
        try
        {
            while (top.Count < RowsSearched && rows.MoveNext())
                top.Add([.. Enumerable.Range(0, rows.Width).Select(Name)]);
            return (top, null);
        }
        catch (BanditInputException obstacle)
        {
            // The wrong separator, or the end of the sample, can break a row that the real reading will not.
            return (top, obstacle);
        }

        string Name(int column) => CellText.Name(Wording.Shorten(rows[column], LongestName));
    }
}
