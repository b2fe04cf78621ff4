using System.Text.Json;
using System.Text.RegularExpressions;
using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

/// <summary>JSON Lines as a table: a row of names, then a row for each line. Nested fields are columns too.</summary>
internal sealed partial class JsonLinesRows(TextReader text, string[] paths) : IRows
{
    private readonly Dictionary<string, int> columnOf =
        paths.Index().ToDictionary(path => path.Item, path => path.Index);
    private readonly string[] cells = Names(paths);
    private readonly double?[] numbers = new double?[paths.Length];

    // Only these need clearing for the next line, however many columns there are.
    private readonly List<int> filled = [.. Enumerable.Range(0, paths.Length)];

    public long Line { get; private set; } = -1;

    public int Width => cells.Length;

    public char? Separator => null;

    public ReadOnlySpan<char> this[int column] => column < Width ? CellText.Trim(cells[column]) : [];

    /// <summary>Whether the first line is a whole JSON object.</summary>
    public static bool Starts(ReadOnlySpan<char> top) =>
        top[..(top.IndexOfAny('\r', '\n') is var end and >= 0 ? end : top.Length)].TrimEnd() is ['{', .., '}'];

    /// <summary>The paths, such as user.id, of all the fields in the top of a file.</summary>
    public static string[] Paths(string top)
    {
        OrderedDictionary<string, bool> paths = [];
        foreach (string line in top.Split('\r', '\n').Where(line => line.Length > 0))
            _ = TryRead(line, (path, _) => paths.TryAdd(path, true));
        return [.. paths.Keys];
    }

    public double? StoredNumber(int column) => numbers[column];

    public bool MoveNext()
    {
        if (++Line == 0)
            return true;
        if (text.ReadLine() is not { } line)
            return false;
        filled.ForEach(column => (cells[column], numbers[column]) = ("", null));
        filled.Clear();
        if (line.Length > DelimitedRows.LongestRow)
            throw Message.AtLine(Line, $"the line is over the limit of {DelimitedRows.LongestRow:N0} characters.");
        return CellText.Trim(line).IsEmpty || TryRead(line, Store)
            ? true
            : throw Message.AtLine(Line, $"{Message.Quote(line)} is not one whole JSON object. Is the file cut short?");
    }

    /// <summary>A nested field goes by its own name, unless another has that too or it says nothing alone.</summary>
    private static string[] Names(string[] paths)
    {
        var byLastPart = paths.ToLookup(LastPart);
        return Array.ConvertAll(
            paths,
            path => LastPart(path) is var name and not ("id" or "name") && byLastPart[name].Count() == 1 ? name : path);

        static string LastPart(string path) => path[(path.LastIndexOf('.') + 1)..];
    }

    private static bool TryRead(string line, Action<string, JsonElement> take)
    {
        try
        {
            // Python writes NaN and Infinity bare, which JSON does not allow. As text they matter only if read.
            if (line.Contains("NaN", StringComparison.Ordinal) || line.Contains("Infinity", StringComparison.Ordinal))
                line = StringOrNonFinite().Replace(line, found => found.Value[0] == '"' ? found.Value : $"\"{found}\"");
            using var document = JsonDocument.Parse(line.AsMemory().Trim());
            Visit(document.RootElement, "");
            return true;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            return false;
        }

        void Visit(JsonElement parent, string prefix)
        {
            foreach (var field in parent.EnumerateObject())
            {
                if (field.Value.ValueKind == JsonValueKind.Object)
                    Visit(field.Value, $"{prefix}{field.Name}.");
                else
                    take(prefix + field.Name, field.Value);
            }
        }
    }

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|-?\b(NaN|Infinity)\b")]
    private static partial Regex StringOrNonFinite();

    private void Store(string path, JsonElement value)
    {
        if (!columnOf.TryGetValue(path, out int column))
            return;
        filled.Add(column);
        bool isText = value.ValueKind is JsonValueKind.String or JsonValueKind.Null;
        cells[column] = isText ? value.GetString() ?? "" : value.GetRawText();
        numbers[column] =
            value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) ? number : null;
    }
}
