using System.Net;
using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Reproduction.Page;

/// <summary>The report's building blocks. Each takes plain text and returns markup.</summary>
internal static class Html
{
    /// <summary>Narrower than in the figure files, so that the text is still legible on a phone.</summary>
    private const double PanelWidth = 440;

    public static string Text(string tag, string text) => $"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>";

    public static string Heading(int level, string id, string text) =>
        $"<h{level} id=\"{id}\">{WebUtility.HtmlEncode(text)}</h{level}>";

    public static string Link(string address, string text) =>
        $"<a href=\"{WebUtility.HtmlEncode(address)}\">{WebUtility.HtmlEncode(text)}</a>";

    public static string Paragraphs(IEnumerable<string> texts) => Lines(texts.Select(text => Text("p", text)));

    public static string Lines(params IEnumerable<string> parts) => string.Join('\n', parts);

    /// <summary>The panels are separate drawings, so that a narrow page can stack them.</summary>
    public static string Figure(Figure figure, string links) => Lines(
        "<figure><div class=\"panels\">",
        Lines(SvgFigure.RenderApart([figure.Left, figure.Right], PanelWidth)),
        $"</div><figcaption>{WebUtility.HtmlEncode(figure.Caption)} {links}</figcaption></figure>");

    /// <summary>Each cell carries its heading, so that a narrow page can show a row as a card.</summary>
    public static string Table(Table table, string style) => Lines(
        $"<table class=\"{style}\">{Text("caption", table.Caption)}",
        $"<thead><tr>{string.Concat(table.Headings.Select(heading => Text("th", heading)))}</tr></thead><tbody>",
        Lines(table.Rows.Select(row => $"<tr>{string.Concat(row.Zip(table.Headings, Cell))}</tr>")),
        "</tbody></table>");

    private static string Cell(string text, string heading) =>
        $"<td data-heading=\"{WebUtility.HtmlEncode(heading)}\">{WebUtility.HtmlEncode(text)}</td>";
}
