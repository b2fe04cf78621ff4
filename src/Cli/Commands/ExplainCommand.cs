using System.CommandLine;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Commands;

/// <summary>Lists the formulas and theorems, or shows one with an example computed on the spot.</summary>
internal static partial class ExplainCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The formula or theorem to show. Leave it out to list them.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = Flags.Json();
        var csv = Flags.Csv();
        var command = new Command("explain", "Show a formula or theorem: statement, conditions and a worked example.")
        {
            name, json, csv,
        };
        command.SetAction(parsed =>
        {
            var file = ResultFiles.Check(parsed.GetValue(csv), plot: null).Csv;
            if (parsed.GetValue(name) is { } chosen)
                Show(Catalogue.explain(chosen), parsed.GetValue(json), file, terminal);
            else
                List(parsed.GetValue(json), file, terminal);
            return ExitCode.Done;
        });
        return command.WithExamples("explain", "explain theorem-1", "explain proposition-5 --json");
    }

    private static JsonObject Heading(Explanation entry) =>
        new() { ["name"] = entry.Name, ["title"] = entry.Title, ["source"] = entry.Source };

    private static void List(bool asJson, SafeFile? csv, Terminal terminal)
    {
        var entries = Catalogue.contents;
        if (csv is not null)
        {
            var rows = entries.Select(entry => (CsvCell[])[entry.Name, entry.Title, entry.Source]);
            CsvFile.Write(csv, ["name", "title", "source"], rows, terminal.Cancellation);
        }

        if (asJson)
        {
            terminal.Out.Write(Json.Text(new JsonObject { ["formulas"] = Json.List(entries, Heading) }));
            return;
        }

        var table = new TextTable().TextColumn("name").TextColumn("what it is").TextColumn("in the paper");
        foreach (var entry in entries)
            table.AddRow(entry.Name, entry.Title, entry.Source);
        table.Write(terminal.Out);
        terminal.Out.WriteLine("\nShow one with 'r2bandit explain NAME', and check it with 'r2bandit verify NAME'.");
    }

    private static void Show(Explanation entry, bool asJson, SafeFile? csv, Terminal terminal)
    {
        (string Label, string Value)[] results = [.. entry.WorkExample().Select(result => result.ToValueTuple())];
        if (csv is not null)
        {
            var rows = results.Select(result => (CsvCell[])[entry.Name, result.Label, result.Value]);
            CsvFile.Write(csv, ["name", "quantity", "value"], rows, terminal.Cancellation);
        }

        if (asJson)
            terminal.Out.Write(Json.Text(ToJson(entry, results)));
        else
            Write(entry, results, terminal.Out);
    }

    private static JsonObject ToJson(Explanation entry, (string Label, string Value)[] results)
    {
        var root = Heading(entry);
        root["statement"] =
            Json.List(entry.Statement, line => new JsonObject { ["text"] = line.Text, ["latex"] = line.Latex });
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
        return root;
    }

    private static void Write(Explanation entry, (string Label, string Value)[] results, TextWriter output)
    {
        void Section(string heading, IEnumerable<string> lines) =>
            output.WriteLine($"\n{heading}\n  {string.Join("\n  ", lines)}");

        output.WriteLine($"{entry.Title} ({entry.Source})");
        Section("Statement", entry.Statement.Select(line => line.Text));
        Section("Conditions", Wrap(entry.Conditions));
        Section("Meaning", Wrap(entry.Meaning));
        Section("Example", Wrap(entry.Example).Concat(results.Select(result => $"  {result.Label}: {result.Value}")));
        Section("In the spec", Wrap(string.Join(", ", entry.Spec)));
        output.WriteLine($"\nCheck it with 'r2bandit verify {entry.Name}'. Symbols: docs/formulas/notation.md.");
    }

    private static IEnumerable<string> Wrap(string text) => UpToALine().Matches(text).Select(line => line.Value.Trim());

    [GeneratedRegex(@"\S.{0,95}(\s|$)")]
    private static partial Regex UpToALine();
}
