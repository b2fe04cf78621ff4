using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.FSharp.Collections;
using R2Bandit.Spec;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Output.Explanations;

/// <summary>What `explain` shows, as text, JSON or CSV.</summary>
internal static partial class ExplanationReport
{
    /// <summary>A line for each formula or theorem.</summary>
    public static Report OfList(IEnumerable<Explanation> entries) => new(
        output => WriteList(entries, output),
        json => new JsonObject { ["formulas"] = Json.List(entries, Heading) }.WriteTo(json))
    {
        Csv = () => new CsvTable(
            ["name", "title", "source"], entries.Select(entry => (CsvCell[])[entry.Name, entry.Title, entry.Source])),
    };

    /// <summary>One formula or theorem, with its example worked.</summary>
    public static Report Of(Explanation entry, bool asLatex)
    {
        (string Label, string Value)[] results = [.. entry.WorkExample().Select(result => result.ToValueTuple())];
        return new Report(
            asLatex ? output => output.WriteLine(entry.Latex) : output => Write(entry, results, output),
            json => ToJson(entry, results).WriteTo(json))
        {
            Csv = () => new CsvTable(
                ["name", "quantity", "value"],
                results.Select(result => (CsvCell[])[entry.Name, result.Label, result.Value])),
        };
    }

    private static JsonObject Heading(Explanation entry) =>
        new() { ["name"] = entry.Name, ["title"] = entry.Title, ["source"] = entry.Source };

    private static void WriteList(IEnumerable<Explanation> entries, TextWriter output)
    {
        var table = new TextTable().TextColumn("name").TextColumn("what it is").TextColumn("in the paper");
        foreach (var entry in entries)
            table.AddRow(entry.Name, entry.Title, entry.Source);
        table.Write(output);
        output.WriteLine("\nShow one with 'r2bandit explain NAME', and check it with 'r2bandit verify NAME'.");
    }

    private static JsonObject ToJson(Explanation entry, (string Label, string Value)[] results)
    {
        var root = Heading(entry);
        root["statement"] = ToJson(entry.Statement);
        root["conditions"] = entry.Conditions;
        root["meaning"] = entry.Meaning;
        root["example"] = new JsonObject
        {
            ["setting"] = entry.Example,
            ["results"] = Json.List(
                results, result => new JsonObject { ["quantity"] = result.Label, ["value"] = result.Value }),
        };
        root["spec"] = Json.List(entry.Spec, name => name);
        root["library"] = Json.List(entry.Library, name => name);
        root["checks"] = Json.List(entry.Checks, name => name);
        root["steps"] = ToJson(entry.Steps);
        root["standing"] = entry.Standing;
        root["related"] = Json.List(
            entry.Related, each => new JsonObject { ["name"] = each.Item1, ["passages"] = ToJson(each.Item2) });
        return root;
    }

    private static JsonArray ToJson(IEnumerable<Tuple<string, FSharpList<Formula>>> passages) =>
        Json.List(passages, each => new JsonObject { ["words"] = each.Item1, ["formulas"] = ToJson(each.Item2) });

    private static JsonArray ToJson(IEnumerable<Formula> lines) =>
        Json.List(lines, line => new JsonObject { ["text"] = line.Text, ["latex"] = line.Latex });

    private static void Write(Explanation entry, (string Label, string Value)[] results, TextWriter output)
    {
        void Section(string heading, IEnumerable<string> lines) =>
            output.WriteLine($"\n{heading}\n  {string.Join("\n  ", lines)}");

        output.WriteLine($"{entry.Title} ({entry.Source})");
        Section("Meaning", Wrap(entry.Meaning));
        Section("Statement", entry.Passages.SelectMany(passage => Lines(passage.Item1, passage.Item2)));
        Section("Conditions", Wrap(entry.Conditions));
        Section("The idea", entry.Steps.SelectMany(step => Lines(step.Item1, step.Item2)));
        Section("Example", Wrap(entry.Example).Concat(results.Select(result => $"  {result.Label}: {result.Value}")));
        Section("Proved or checked", Wrap(entry.Standing));
        foreach (var (name, passages) in entry.Related)
            Section($"Also: {name}", passages.SelectMany(passage => Lines(passage.Item1, passage.Item2)));
        Section("In the spec", Wrap(string.Join(", ", entry.Spec)));
        output.WriteLine($"\nCheck it with 'r2bandit verify {entry.Name}'. Symbols: docs/formulas/notation.md.");
    }

    private static IEnumerable<string> Lines(string words, IEnumerable<Formula> formulas) =>
        Wrap(words).Concat(formulas.Select(formula => $"    {formula.Text}"));

    private static IEnumerable<string> Wrap(string text) => UpToALine().Matches(text).Select(line => line.Value.Trim());

    [GeneratedRegex(@"\S.{0,95}(\s|$)")]
    private static partial Regex UpToALine();
}
