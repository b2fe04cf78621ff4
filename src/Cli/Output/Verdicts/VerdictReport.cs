using System.Text.Json.Nodes;
using R2Bandit.Cli.Text;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Output.Verdicts;

/// <summary>What `verify` found, as a table, JSON or CSV, and the obligations of its proofs.</summary>
internal sealed class VerdictReport(IReadOnlyList<Assessment> rows, long seed, bool proving)
{
    public bool AllHold => rows.All(row => row.Verdict.Holds);

    public Report ToReport() =>
        new(new VerdictTable(rows, seed, proving).Write, json => ToJson().WriteTo(json)) { Csv = ToCsv };

    /// <summary>One SMT-LIB script for all the claims.</summary>
    public void WriteObligations(TextWriter output)
    {
        foreach (var row in rows)
        {
            // A line break in a claim would end the comment.
            output.WriteLine($";;; {PlainText.Line(row.Verdict.Name.ReplaceLineEndings(" "))}");
            output.WriteLine(row.Proof?.Value switch
            {
                { Obligations.Length: > 0 } proof => proof.Obligations,
                { Proved: true } => "; The normal form settled every case.\n",
                _ => "; Not proved, and there is nothing for a solver to do.\n",
            });
        }
    }

    public static bool IsProved(Assessment row) => row.Proof?.Value.Proved ?? false;

    public static double? WorstError(Verdict verdict) =>
        verdict.Cases > 0 && double.IsFinite(verdict.WorstError) ? verdict.WorstError : null;

    private JsonObject ToJson() => new()
    {
        ["seed"] = seed,
        ["claims"] = Json.List(rows, row => new JsonObject
        {
            ["name"] = row.Verdict.Name,
            ["holds"] = row.Verdict.Holds,
            ["cases"] = row.Verdict.Cases,
            ["undefined"] = row.Verdict.Undefined,
            ["exact"] = row.Verdict.Exact,
            ["worstError"] = Json.Number(WorstError(row.Verdict)),
            ["tolerance"] = row.Verdict.Tolerance,
            ["counterexample"] = row.Verdict.Counterexample?.Value is { } found ? Describe(found) : null,
            ["priors"] = row.Priors?.Value,
            ["tightest"] = row.Tightest?.Value is { } closest ? Describe(closest) : null,
            ["proved"] = IsProved(row),
            ["proof"] = row.Proof?.Value is { } proof ? Describe(proof) : null,
            ["claim"] = row.Claim?.Value,
            ["searched"] = row.Searched?.Value,
            ["sides"] = Json.List(row.Sides, Describe),
            ["cautions"] = Json.List(row.Cautions, caution => JsonValue.Create(caution)),
            ["scenarios"] = row.Scenarios?.Value,
        }),
    };

    private CsvTable ToCsv() => new(
        [
            "name", "holds", "cases", "undefined", "exact", "worstError", "counterexample", "left", "right",
            "proved", "engine", "priors", "assumptions", "tightest", "claim", "searched", "cautions",
        ],
        rows.Select(row => (CsvCell[])[.. Checked(row.Verdict), .. Proved(row), .. Searched(row)]));

    private static CsvCell[] Searched(Assessment row) =>
        [row.Tightest?.Value.At, row.Claim?.Value, row.Searched?.Value, string.Join(" ", row.Cautions)];

    private static CsvCell[] Checked(Verdict verdict) =>
    [
        verdict.Name, verdict.Holds ? "true" : "false", verdict.Cases, verdict.Undefined,
        verdict.Exact ? "true" : "false", WorstError(verdict), verdict.Counterexample?.Value.At,
        verdict.Counterexample?.Value.Left, verdict.Counterexample?.Value.Right,
    ];

    private static CsvCell[] Proved(Assessment row) => row.Proof?.Value is { Proved: true } proof
        ? ["true", proof.Engine, proof.Priors, string.Join("; ", proof.Assumptions)]
        : ["false", "", row.Priors?.Value, ""];

    private static JsonObject Describe(Counterexample found) => new()
    {
        ["at"] = found.At,
        ["left"] = Json.Number(found.Left),
        ["right"] = Json.Number(found.Right),
        ["problem"] = found.Problem,
    };

    private static JsonObject Describe(Proof proof) => new()
    {
        ["priors"] = proof.Priors,
        ["assumptions"] = Json.List(proof.Assumptions, assumption => JsonValue.Create(assumption)),
        ["engine"] = proof.Proved ? proof.Engine : null,
        ["obstacle"] = proof.Obstacle?.Value,
    };
}
