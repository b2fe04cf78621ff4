using System.Globalization;
using R2Bandit.Cli.Text;
using R2Bandit.Verification;
using static System.FormattableString;

namespace R2Bandit.Cli.Output.Verdicts;

/// <summary>What `verify` found, for people: a row for each claim, then what more there is to say of some.</summary>
internal sealed class VerdictTable(IReadOnlyList<Assessment> rows, long seed, bool proving)
{
    private const string FileHeading = "As a file for --scenarios, with --rewards exact unless its means are rates:";

    public void Write(TextWriter output)
    {
        var table = new TextTable().TextColumn("claim").TextColumn("result").NumberColumn("cases")
            .NumberColumn("undefined").TextColumn("exact").NumberColumn("worst error");
        foreach (var row in rows)
        {
            var verdict = row.Verdict;
            table.AddRow(
                verdict.Name, Result(row), Format(verdict.Cases, "0"), Format(verdict.Undefined, "0"),
                verdict.Exact ? "yes" : "no",
                VerdictReport.WorstError(verdict) is { } error ? Format(error, "0.#e0;;0") : "-");
        }

        table.Write(output);

        // What failed comes last, where it is read first.
        foreach (var row in rows.OrderBy(row => !row.Verdict.Holds))
        {
            if (string.Join("\n  ", [.. Details(row), .. row.Cautions]) is { Length: > 0 } details)
                output.WriteLine($"\n{PlainText.Line(row.Verdict.Name)} {PlainText.Lines(details)}");
        }

        output.WriteLine($"\n{Summary()}");
    }

    private string Summary()
    {
        int held = rows.Count(row => row.Verdict.Holds), proved = rows.Count(VerdictReport.IsProved);
        string replay = Invariant($" Replay with --seed {seed}.");
        return proving
            ? Invariant($"{held} of {rows.Count} held: {proved} proved, and {held - proved} checked on cases only.")
                + replay
            : rows.All(IsAtOneBelief) ? Invariant($"{held} of {rows.Count} held at this belief.")
            : Invariant($"{held} of {rows.Count} held: checked on random cases, not proved.{replay}");
    }

    private static bool IsAtOneBelief(Assessment row) => !row.Sides.IsEmpty;

    private string Result(Assessment row) => row.Verdict switch
    {
        { Holds: false, Counterexample: null } => "UNDEFINED",
        { Holds: false } => "FALSE",
        _ when !proving => "holds",
        _ => VerdictReport.IsProved(row) ? "proved" : "checked",
    };

    /// <summary>Lines that follow on from the claim's name.</summary>
    private static IEnumerable<string> Details(Assessment row)
    {
        if (IsAtOneBelief(row))
        {
            string result =
                row.Verdict.Holds ? "holds" : row.Verdict.Counterexample is null ? "is undecided" : "is false";
            return [result, $"at {row.Priors.Value}", .. row.Sides.Select(sides => $"where {sides.Problem}.")];
        }

        if (row.Verdict.Counterexample?.Value is { } found)
        {
            string[] file = row.Scenarios?.Value is { } text
                ? [FileHeading, .. text.TrimEnd().Split('\n').Select(line => $"  {line}")]
                : [];
            return ["is false", $"at {found.At}", $"where {found.Problem}.", .. file];
        }

        if (!row.Verdict.Holds)
        {
            return
            [
                "was undefined in every case, so nothing was checked.",
                "Look for a condition that is never met, a division by zero, a log or root of a negative number,",
                "or a name that the family lacks, as n1 with finite priors.",
            ];
        }

        string[] tightest = row.Tightest?.Value is { } closest
            ? [$"The tightest case is {closest.At}", $"where {closest.Problem}."]
            : [];
        return [.. Standing(row), .. tightest];
    }

    private static IEnumerable<string> Standing(Assessment row)
    {
        if (row.Proof?.Value is { Proved: true } proof)
        {
            return
            [
                $"is proved by {proof.Engine}", $"for {proof.Priors}",
                .. proof.Assumptions.Select(assumption => $"given that {assumption}"),
            ];
        }

        string[] obstacle = row.Proof?.Value.Obstacle?.Value is { } reason ? [$"It is not proved: {reason}."] : [];
        string[] searched = row.Searched?.Value is { } extent ? [$"The search decided it at {extent}."] : [];
        return row.Priors?.Value is { } priors ? [$"was checked on {priors}.", .. searched, .. obstacle]
            : obstacle.Length > 0 ? ["was checked.", .. obstacle]
            : [];
    }

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
