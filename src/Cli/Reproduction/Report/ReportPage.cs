using R2Bandit.Cli.Reproduction.Study;

namespace R2Bandit.Cli.Reproduction.Report;

/// <summary>report.html: one file with its style and drawings inside, whose verdicts come from the sections.</summary>
internal static class ReportPage
{
    private const string Title = "Reproducing “A Broader View of Thompson Sampling”";
    private const int LongestRowOnAPhone = 40;

    public static string Render(IReadOnlyDictionary<Entry, Section> sections)
    {
        Claim[] claims = [.. Contents.Paper.SelectMany(entry => sections[entry].Claims)];
        Duel[] duels = [.. Contents.Study.Select(entry => sections[entry].Duel).OfType<Duel>()];
        var advice = Advice.From(duels);
        return Html.Lines(
            Head(),
            Introduction(),
            $"<aside>{Html.Heading(2, "summary", "In short")}{Html.Paragraphs([Tally(claims), advice[0]])}</aside>",
            Html.Heading(2, "claims", "The paper's numbers"),
            Html.Table(ClaimTable(claims), "claims cards"),
            Html.Heading(2, "figures", "The paper's figures"),
            Html.Lines(Contents.Paper.Select(entry => Render(entry, sections[entry]))),
            Html.Heading(2, "study", "R2 or IDS?"),
            Html.Paragraphs(["The paper compares the two for 20 rounds and leaves the rest open.", .. advice]),
            Render(Advice.Summary(duels)),
            Html.Text(
                "p",
                "A simulated margin is a 95% interval for the paired difference; an exact one is the estimated effect "
                + "of R2's truncation. True means are drawn from the prior, and each reward is seen at once."),
            Html.Lines(Contents.Study.Select(entry => Render(entry, sections[entry]))),
            "</main></body></html>\n");
    }

    public static string Tally(IReadOnlyList<Claim> claims)
    {
        var misses = claims.Where(claim => !claim.Agrees).Select(claim =>
            $" Not reproduced: {claim.Quantity}. The paper has {Claim.Show(claim.Paper)}, and this run "
            + $"{Claim.Show(claim.Measured)}.");
        return $"{claims.Count(claim => claim.Agrees)} of {claims.Count} claims from the paper agree with this run."
            + string.Concat(misses);
    }

    private static string Head()
    {
        using var style = new StreamReader(
            typeof(ReportPage).Assembly.GetManifestResourceStream(typeof(ReportPage), "report.css")!);
        return Html.Lines(
            "<!DOCTYPE html>",
            "<html lang=\"en\"><head><meta charset=\"utf-8\">",
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
            Html.Text("title", Title),
            $"<style>\n{style.ReadToEnd()}</style></head><body><main>");
    }

    private static string Introduction() => Html.Lines(
        Html.Text("h1", Title),
        "<p>The paper is by Yanlin Qu, Hongseok Namkoong and Assaf Zeevi "
        + $"({Html.Link("https://arxiv.org/abs/2510.07208", "arXiv:2510.07208")}, CC BY 4.0). The ideas and the "
        + "settings of figures 1 to 8 are theirs. Every measurement here was computed afresh by "
        + "<code>r2bandit reproduce</code>.</p>",
        Html.Text(
            "p",
            "Regret is the reward lost against always pulling the best arm. R2 is the policy with the least V, the "
            + "expected sum of each round's squared regret. TS is Thompson Sampling, TS+1 is TS after one step of "
            + "policy improvement, and IDS is information-directed sampling. A policy's regularizer ν is the weight "
            + "that it puts on exploring. A truncation M̄ treats an arm as known once α + β reaches M̄."),
        $"<nav>{Html.Link("#claims", "The paper's numbers")} {Html.Link("#figures", "The paper's figures")} "
        + $"{Html.Link("#study", "R2 or IDS?")}</nav>");

    private static Table ClaimTable(IEnumerable<Claim> claims) => new(
        "A claim agrees when the two numbers differ by no more than the tolerance",
        ["Quantity", "Paper", "Measured", "Agrees", "Tolerance"],
        [
            .. claims.Select(claim => (string[])
            [
                claim.Quantity, Claim.Show(claim.Paper), Claim.Show(claim.Measured), claim.Agrees ? "yes" : "NO",
                $"{Words.Number(claim.Tolerance)}. {claim.Reason}",
            ]),
        ]);

    private static string Render(Entry entry, Section section) => Html.Lines(
        Html.Heading(3, $"figure-{entry.Name}", $"Figure {entry.Name}. {section.Figure.Title}"),
        Html.Figure(section.Figure, $"{Html.Link(entry.Drawing, "SVG")} · {Html.Link(entry.Data, "CSV")}"),
        Html.Paragraphs(section.Findings),
        Html.Lines(section.Tables.Select(Render)));

    private static string Render(Table table) =>
        Html.Table(table, table.Rows[0].Sum(cell => cell.Length) > LongestRowOnAPhone ? "numbers cards" : "numbers");
}
