using System.Text.RegularExpressions;
using R2Bandit.Cli.Text;
using R2Bandit.Experiments;

namespace R2Bandit.Cli.Input.Priors;

/// <summary>A file of scenarios or of features, read as the first stages of `decide` read any table.</summary>
internal sealed partial class PriorFile
{
    private const string WeightColumn = "probability";

    private readonly string path;
    private readonly CellTable table;
    private readonly int[] rows;

    public PriorFile(string path, TableOptions options, Terminal terminal)
    {
        this.path = path;
        table =
            CellTable.Read(InputFile.Export(path, terminal, input => Source.Input = input), Source.Reading, options);

        // Stan writes comments between its header and its draws.
        rows =
            [.. Enumerable.Range(0, table.RowCount).Where(row => table.Text(row, 0) is not (['#'] or ['#', ' ', ..]))];
        if (rows.Length == 0)
            throw new BanditInputException($"{Wording.Quote(path)} has no row below its header.");
        if (Array.FindIndex(rows, row => Total().IsMatch(table.Text(row, 0))) is >= 0 and var total)
            throw Wording.AtLine(table.Line(rows[total]), "the row is named as a total. Delete it, or rename it.");
    }

    public PriorSource Source { get; } = new();

    private IEnumerable<int> FilledColumns => Enumerable.Range(0, table.Names.Count)
        .Where(column => table.Names[column] != "" || Array.Exists(rows, row => table.Text(row, column) != ""));

    /// <summary>A column for each arm, and a row for each scenario.</summary>
    public Scenarios ReadScenarios()
    {
        var weights = FilledColumns.Where(
            column => table.Names[column].Equals(WeightColumn, StringComparison.OrdinalIgnoreCase)).ToArray();
        int[] others = [.. FilledColumns.Except(weights)];
        int[] arms = Array.FindAll(others, column => !IsBookkeeping(column));
        if (others.Except(arms).ToArray() is [_, ..] skipped)
            Source.Notes.Add($"Not read as arms, since they label the rows: {Wording.List(skipped.Select(Describe))}.");
        foreach (int column in arms.Where(column => weights is [] && LikeWeights().IsMatch(table.Names[column])))
            Source.Notes.Add($"Read {Describe(column)} as an arm. If it holds the weights, name it '{WeightColumn}'.");
        if (Array.FindIndex(arms, column => table.Names[column] == "") is >= 0 and var unnamed)
        {
            throw new BanditInputException(
                $"In {Wording.Quote(path)}, {Describe(arms[unnamed])} has no name. Name its arm in the header.");
        }
        if (Array.TrueForAll(arms, IsNamedByDecimal))
            Source.Notes.Add("Read a row of numbers as the arms' names. If it is a scenario, put a header above it.");
        RequireDistinct(
            [.. weights.Select(_ => WeightColumn), .. arms.Select(column => table.Names[column])], "columns");
        return new(
            Array.ConvertAll(arms, column => table.Names[column]), Numbers(arms),
            weights is [var weight] ? Array.ConvertAll(rows, row => Number(row, weight)) : null);
    }

    /// <summary>A row for each arm: its name, and then its features.</summary>
    public (string[] Names, double[][] Features) ReadFeatures()
    {
        int[] texts = [.. FilledColumns.Where(IsText)];
        int naming = texts.FirstOrDefault();
        if (texts is [_, _, ..])
            Source.Notes.Add($"Not read as features, being text: {Wording.List(texts[1..].Select(Describe))}.");
        string[] names = Array.ConvertAll(rows, row => table.Text(row, naming));
        if (Array.IndexOf(names, "") is >= 0 and var unnamed)
        {
            throw Wording.AtLine(
                table.Line(rows[unnamed]), "the arm has no name. A row is an arm's name, and then its features.");
        }
        if (Array.TrueForAll(rows, row => table.IsNumber(row, naming)) && !names.All(
            name => name.All(char.IsAsciiDigit)))
        {
            throw new BanditInputException(
                $"In {Wording.Quote(path)}, {Describe(0)} holds numbers. The first column must name the arms.");
        }
        if (FilledColumns.Any(IsNamedByDecimal))
        {
            throw new BanditInputException(
                $"In {Wording.Quote(path)}, the row above the arms holds numbers. It must name the features.");
        }
        RequireDistinct(names, "arms");
        return (names, Numbers([.. FilledColumns.Except([naming, .. texts])]));
    }

    /// <summary>Names the line in a refusal of one of the rows.</summary>
    public JointPrior AtLines(Func<JointPrior> make)
    {
        try
        {
            return make();
        }
        catch (BanditInputException refusal) when (refusal.Row is { } row)
        {
            throw Wording.AtLine(table.Line(rows[row]), refusal.Message);
        }
    }

    /// <summary>
    /// What samplers write beside their draws: Stan's columns that end in __, and ArviZ's and R's counters.
    /// </summary>
    [GeneratedRegex(@"__$|^\.?(chain|draw|iteration|scenario)$", RegexOptions.IgnoreCase)]
    private static partial Regex Bookkeeping();

    [GeneratedRegex("^((grand )?totals?|sum):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Total();

    [GeneratedRegex(@"^-?\d*[.,]\d+$")]
    private static partial Regex Decimal();

    [GeneratedRegex("^(weights?|probs?|probabilities|prior|chance|p)$", RegexOptions.IgnoreCase)]
    private static partial Regex LikeWeights();

    /// <summary>That includes text, and a first column of row numbers with no name, as pandas writes.</summary>
    private bool IsBookkeeping(int column) =>
        Bookkeeping().IsMatch(table.Names[column])
        || IsText(column)
        || (column == 0 && table.Names[0] == ""
            && Array.TrueForAll(rows, row => table.Text(row, 0).All(char.IsAsciiDigit)));

    /// <summary>A spreadsheet's errors, which start with #, are faults and not text.</summary>
    private bool IsText(int column) =>
        Array.TrueForAll(rows, row => !table.IsNumber(row, column) && table.Text(row, column) is not ['#', ..])
        && Array.Exists(
            rows, row => table.Text(row, column) is [var first, ..] && (column == 0 || char.IsLetter(first)));

    private bool IsNamedByDecimal(int column) => Decimal().IsMatch(table.Names[column]);

    private string Describe(int column) =>
        $"column {(table.Names[column] == "" ? $"{column + 1}" : Wording.Quote(table.Names[column]))}";

    private double[][] Numbers(int[] columns) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(columns, column => Number(row, column)));

    private double Number(int row, int column) => table.Text(row, column) == ""
        ? throw Wording.AtLine(
            table.Line(row), $"the row has no number in {Describe(column)}. Every row needs one in each column.")
        : table.Number(row, column);

    private void RequireDistinct(string[] names, string what)
    {
        if (names.CountBy(name => name).FirstOrDefault(group => group.Value > 1).Key is { } twice)
        {
            throw new BanditInputException(
                $"In {Wording.Quote(path)}, two {what} are named {Wording.Quote(twice)}. Rename one.");
        }
    }
}

/// <summary>The arms' names, each scenario's means, and the weights if the file has any.</summary>
internal sealed record Scenarios(string[] Names, double[][] Means, double[]? Weights);

/// <summary>The file behind a prior, which no output may replace, and what was assumed in reading it.</summary>
internal sealed class PriorSource
{
    public InputFile? Input { get; set; }

    public List<ReadingNote> Reading { get; } = [];

    public List<string> Notes { get; } = [];
}
