using R2Bandit.Cli.Reproduction.Study;

namespace R2Bandit.Cli.Reproduction.Page;

/// <summary>report.html: one file with its style and drawings inside, whose verdicts come from the sections.</summary>
internal static class ReportPage
{
    private const string Title = "Reproducing “A Broader View of Thompson Sampling”";
    private const int LongestRowOnAPhone = 40;

    private static string StudyMethod =>
        "The paper compares the two for 20 rounds and leaves the rest open. The table holds the comparisons behind "
        + "the summary above. True means are drawn from the prior, Gaussian rewards have variance 1, and each reward "
        + $"is seen at once. A simulated margin is {RegretWithMargin.StandardErrors} standard errors, paired by "
        + "trial; an exact one is the estimated effect of R2's truncation. A difference counts when it exceeds its "
        + "margin.";

    private static string RiskIntroduction =>
        "All of the above averages over the prior, but an experiment is one run at one pair of true means. R2 and IDS "
        + "try a trailing arm less often than TS does, so early bad luck can last. A guard of G plays TS in that part "
        + "of the rounds, and the guarded policy in the rest.";

    public static string Render(IReadOnlyDictionary<Entry, Section> sections)
    {
        Claim[] claims = [.. Contents.Paper.SelectMany(entry => sections[entry].Claims)];
        PolicyComparison[] comparisons = [.. Contents.Study.SelectMany(entry => sections[entry].Comparisons)];
        string[] summary =
        [
            Agreement(claims), Advice.Choice(comparisons), Advice.AgainstThompson(comparisons),
            $"Those are averages over the prior. {sections[Contents.Risk[^1]].Findings[0]}",
            $"All of that is for independent arms. {sections[Contents.Joint[0]].Findings[^1]}",
        ];
        return Html.Lines(
            Head(),
            Introduction(),
            $"<aside>{Html.Heading(2, "summary", "In short")}{Html.Paragraphs(summary)}</aside>",
            Html.Heading(2, "claims", "The paper's numbers"),
            Html.Table(Claim.Tabulate(claims, explained: true), "claims cards"),
            Html.Heading(2, "figures", "The paper's figures"),
            Html.Lines(Contents.Paper.Select(entry => Render(entry, sections[entry]))),
            Html.Heading(2, "study", "R2 or IDS?"),
            Html.Text("p", StudyMethod),
            Render(PolicyComparison.Tabulate(
                "Cumulative regret; a negative difference means less than R2's", comparisons)),
            Html.Lines(Contents.Study.Select(entry => Render(entry, sections[entry]))),
            Html.Heading(2, "risk", "The risk of one run"),
            Html.Text("p", RiskIntroduction),
            Html.Lines(Contents.Risk.Select(entry => Render(entry, sections[entry]))),
            sections.TryGetValue(Contents.ManyArms, out var manyArms)
                ? Html.Lines(Html.Heading(2, "many-arms", "More arms"), Render(Contents.ManyArms, manyArms))
                : "",
            sections.TryGetValue(Contents.TenArms, out var tenArms)
                ? Html.Lines(Html.Heading(2, "ten-arms", "A published table"), Render(Contents.TenArms, tenArms))
                : "",
            Html.Heading(2, "joint", "Joint priors"),
            Html.Lines(Contents.Joint.Select(entry => Render(entry, sections[entry]))),
            "</main></body></html>\n");
    }

    private static string Agreement(Claim[] claims)
    {
        var misses = claims.Where(claim => !claim.Agrees).Select(claim =>
            $" Not reproduced: “{claim.Quantity}” is {Claim.Show(claim.Measured)}, where the paper has "
            + $"{Claim.Show(claim.Paper)}.{(claim.OverSeeds is { } overSeeds ? $" {overSeeds.Describe()}" : "")}");
        return $"{claims.Count(claim => claim.Agrees)} of {claims.Length} claims from the paper agree with this run."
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
        + $"({Html.Link("https://arxiv.org/abs/2510.07208", "arXiv:2510.07208")}, CC BY 4.0). The ideas behind "
        + "figures 1 to 8 are theirs, and so are the settings unless a caption says otherwise. Every measurement "
        + "here was computed afresh by <code>r2bandit reproduce</code>.</p>",
        Html.Text(
            "p",
            "Regret is the reward lost against always pulling the best arm. R2 is the policy with the least V, the "
            + "total over all rounds of the squared expected regret. TS is Thompson Sampling, TS+1 is TS after one "
            + "step of policy improvement, and IDS is information-directed sampling. A policy's regularizer ν is the "
            + "weight that it puts on exploring. A truncation M̄ treats an arm as known once α + β reaches M̄."),
        $"<nav>{Html.Link("#claims", "The paper's numbers")} {Html.Link("#figures", "The paper's figures")} "
        + $"{Html.Link("#study", "R2 or IDS?")} {Html.Link("#risk", "Risk")} "
        + $"{Html.Link("#joint", "Joint priors")}</nav>");

    private static string Render(Entry entry, Section section) => Html.Lines(
        Html.Heading(3, $"figure-{entry.Name}", $"Figure {entry.Name}. {section.Figure.Title}"),
        Html.Figure(section.Figure, $"{Html.Link(entry.Drawing, "SVG")} · {Html.Link(entry.Data, "CSV")}"),
        Html.Paragraphs(section.Findings),
        Html.Lines(section.Tables.Select(Render)));

    private static string Render(Table table) =>
        Html.Table(table, table.Rows[0].Sum(cell => cell.Length) > LongestRowOnAPhone ? "numbers cards" : "numbers");
}
