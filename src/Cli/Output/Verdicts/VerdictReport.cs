using System.Globalization;
using System.Text.Json.Nodes;
using R2Bandit.Cli.Text;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Output.Verdicts;

/// <summary>What `verify` found, as a table, JSON or CSV.</summary>
internal sealed class VerdictReport(IReadOnlyList<Verdict> verdicts, long seed)
{
    public bool AllHold => verdicts.All(verdict => verdict.Holds);

    public Report ToReport() => new(Write, json => ToJson().WriteTo(json)) { Csv = ToCsv };

    private JsonObject ToJson() => new()
    {
        ["seed"] = seed,
        ["claims"] = Json.List(verdicts, verdict => new JsonObject
        {
            ["name"] = verdict.Name,
            ["holds"] = verdict.Holds,
            ["cases"] = verdict.Cases,
            ["undefined"] = verdict.Undefined,
            ["exact"] = verdict.Exact,
            ["worstError"] = Json.Number(WorstError(verdict)),
            ["tolerance"] = verdict.Tolerance,
            ["counterexample"] = verdict.Counterexample?.Value is { } found ? Describe(found) : null,
        }),
    };

    private CsvTable ToCsv() => new(
        ["name", "holds", "cases", "undefined", "exact", "worstError", "counterexample", "left", "right"],
        verdicts.Select(verdict => (CsvCell[])
        [
            verdict.Name, verdict.Holds ? "true" : "false", verdict.Cases, verdict.Undefined,
            verdict.Exact ? "true" : "false", WorstError(verdict), verdict.Counterexample?.Value.At,
            verdict.Counterexample?.Value.Left, verdict.Counterexample?.Value.Right,
        ]));

    private void Write(TextWriter output)
    {
        var table = new TextTable().TextColumn("claim").TextColumn("result").NumberColumn("cases")
            .NumberColumn("undefined").TextColumn("exact").NumberColumn("worst error");
        foreach (var verdict in verdicts)
        {
            table.AddRow(
                verdict.Name, Result(verdict), Format(verdict.Cases, "0"), Format(verdict.Undefined, "0"),
                verdict.Exact ? "yes" : "no", WorstError(verdict) is { } error ? Format(error, "0.#e0;;0") : "-");
        }

        table.Write(output);
        foreach (var verdict in verdicts.Where(verdict => !verdict.Holds))
            output.WriteLine($"\n{PlainText.Lines(Explain(verdict))}");
        int held = verdicts.Count(verdict => verdict.Holds);
        output.WriteLine(FormattableString.Invariant(
            $"\n{held} of {verdicts.Count} held: checked on random cases, not proved. Replay with --seed {seed}."));
    }

    private static JsonObject Describe(Counterexample found) => new()
    {
        ["at"] = found.At,
        ["left"] = Json.Number(found.Left),
        ["right"] = Json.Number(found.Right),
        ["problem"] = found.Problem,
    };

    private static double? WorstError(Verdict verdict) =>
        verdict.Cases > 0 && double.IsFinite(verdict.WorstError) ? verdict.WorstError : null;

    private static string Result(Verdict verdict) =>
        verdict.Holds ? "holds" : verdict.Counterexample is null ? "UNDEFINED" : "FALSE";

    private static string Explain(Verdict verdict) => verdict.Counterexample?.Value is { } found
        ? $"{PlainText.Line(verdict.Name)} is false\n  at {found.At}\n  where {found.Problem}."
        : $"{PlainText.Line(verdict.Name)} was undefined in every case, so nothing was checked.\n"
            + "  Look for a division by zero, a log or root of a negative number, or n1 or n2 with finite priors.";

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
