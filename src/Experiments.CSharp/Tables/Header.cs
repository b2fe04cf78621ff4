using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

/// <summary>How many of the wanted names a row at the top of a table has, and if it is surely the header.</summary>
internal delegate (int Names, bool IsSure) HeaderJudge(IReadOnlyList<string[]> top, int index);

/// <summary>The row that names the columns, found among titles and notes at the top of a table.</summary>
internal sealed class Header
{
    private const int RowsSearched = 100;

    // A name is short; looking into longer cells would only cost time.
    private const int LongestName = 200;

    private readonly int knownNames;

    private Header(List<string[]> top, int index, HeaderJudge judge)
    {
        (knownNames, IsSure) = index < top.Count ? judge(top, index) : default;
        (Index, Names) = (index, index < top.Count ? top[index] : []);
        Below = top[Math.Min(index + 1, top.Count)..];
        FullRows = Below.Count(row => row.Where(cell => cell.Length > 0).Skip(1).Any());
        Merit = (IsSure, Names.Length > 1 ? knownNames : 0, Filled(Names));
    }

    /// <summary>How many rows stand above the header.</summary>
    public int Index { get; }

    public string[] Names { get; }

    public Heading[] Headings => field ??= Array.ConvertAll(Names, name => new Heading(name));

    public IEnumerable<int> Columns => Enumerable.Range(0, Names.Length);

    /// <summary>The first rows of data.</summary>
    public IReadOnlyList<string[]> Below { get; }

    /// <summary>How many of those hold more than one cell.</summary>
    public int FullRows { get; }

    /// <summary>Whether the table has no more rows than those.</summary>
    public bool IsWholeTable => Index + 1 + Below.Count < RowsSearched;

    public bool IsSure { get; }

    /// <summary>Ranks the headers that different separators or sheets give.</summary>
    public (bool, int, int) Merit { get; }

    /// <summary>Why the search stopped early, if it did.</summary>
    public BanditInputException? Obstacle { get; private set; }

    /// <summary>
    /// The first row that the judge is sure of. Failing that, the first of the fullest rows, with a preference for one
    /// that has two of the wanted names.
    /// </summary>
    public static Header Find(IRows rows, HeaderJudge judge)
    {
        var (top, obstacle) = Top(rows);
        // One name may be missing, as above a column of row numbers.
        int fullest = top.Select(Filled).DefaultIfEmpty().Max();
        int enough = fullest > 2 ? fullest - 1 : fullest;
        Header? likely = null, sure = null;
        for (int index = 0; index < top.Count && sure is null; index++)
        {
            var candidate = Filled(top[index]) > 1 ? new Header(top, index, judge) : null;
            sure = candidate is { IsSure: true } ? candidate : null;
            likely ??= candidate is { knownNames: > 1 } && Filled(top[index]) >= enough ? candidate : null;
        }

        var header = sure ?? likely ?? new(top, Math.Max(0, top.FindIndex(row => Filled(row) >= enough)), judge);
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

    public static bool Has(string[] row, string name) =>
        Matching(row, name, StringComparison.OrdinalIgnoreCase).Length > 0;

    public static int Filled(string[] row) => row.Count(cell => cell.Length > 0);

    /// <summary>The column's cells in the first rows of data, but for empty ones.</summary>
    public IEnumerable<string> Sample(int column) =>
        Below.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell.Length > 0);

    /// <summary>The same cells as numbers, row for row. Of two readings, this takes the one with thousands.</summary>
    public IEnumerable<double?> Numbers(int column) => Below
        .Select(row => NumberSyntax.Parse(row.ElementAtOrDefault(column)).Value)
        .Select(value => double.MaxNumber(value.Point, value.Comma))
        .Select(number => double.IsNaN(number) ? (double?)null : number);

    public string Quote(int column) => Names[column].Length > 0 ? Message.Quote(Names[column]) : $"{column + 1}";

    /// <summary>The column as it would be typed in a shell: by its number where the name would not do.</summary>
    public string Argument(int column)
    {
        string name = Names[column];
        if (Names.Count(other => other == name) > 1 || name is "" or ['-', ..] || name.AsSpan().ContainsAny("'\n"))
            return $"{column + 1}";
        return name.All(letter => char.IsLetterOrDigit(letter) || letter == '_') ? name : $"'{name}'";
    }

    public string Listing() => $"The columns are {Message.QuoteAll(Names.Where(name => name.Length > 0))}.";

    private static int[] Matching(string[] names, string choice, StringComparison comparison)
    {
        string name = CellText.Name(choice);
        return [.. Enumerable.Range(0, names.Length).Where(column => names[column].Equals(name, comparison))];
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

        string Name(int column) => CellText.Name(Message.Shorten(rows[column], LongestName));
    }
}
