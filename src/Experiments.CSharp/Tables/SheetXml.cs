using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments.Tables;

/// <summary>
/// What ExcelDataReader does not tell of an xlsx sheet: merged cells, errors newer than its list, such as #SPILL!, and
/// formulas that were never calculated. It gives them all as empty or 0, so the XML is searched once one is met.
/// </summary>
internal sealed class SheetXml(ZipArchive archive, string sheetName, CancellationToken cancellation)
{
    private readonly XElement? workbook = Load(archive, "xl/workbook.xml");
    private readonly Dictionary<(long Line, int Column), long> mergedDownTo = [];
    private Dictionary<(long Line, int Column), string>? faults;
    private bool? mayFakeZeros;

    /// <summary>
    /// A program that cannot calculate may store 0 for each formula, and ask for a calculation on opening.
    /// </summary>
    public bool MayFakeZeros =>
        mayFakeZeros ??= Attribute(Named(workbook, "calcPr").FirstOrDefault(), "fullCalcOnLoad") is "1" or "true";

    public string? FaultAt(long line, int column) =>
        (faults ??= WorksheetRows.Guarded(Search)).GetValueOrDefault((line, column));

    /// <summary>Whether a cell is merged with the one on an earlier line.</summary>
    public bool Joins(long top, long line, int column) =>
        FaultAt(line, column) is null && mergedDownTo.GetValueOrDefault((top, column)) >= line;

    private static long LineOf(string address) =>
        long.TryParse(address.AsSpan(address.Count(char.IsAsciiLetter)), out long line) ? line : 0;

    private static XElement? Load(ZipArchive archive, string path)
    {
        using var stream = Entry(archive, path)?.Open();
        return stream is null ? null : XElement.Load(XmlReader.Create(stream));
    }

    private static ZipArchiveEntry? Entry(ZipArchive archive, string path) => archive.Entries.FirstOrDefault(
        entry => entry.FullName.Replace('\\', '/').TrimStart('/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<XElement> Named(XElement? root, string name) =>
        root?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetterUpper)
            .Aggregate(0, (column, letter) => 26 * column + (letter - 'A' + 1)) - 1;

    private ZipArchiveEntry? Sheet()
    {
        string? id = Attribute(
            Named(workbook, "sheet").FirstOrDefault(sheet => Attribute(sheet, "name") == sheetName), "id");
        var links = Named(Load(archive, "xl/_rels/workbook.xml.rels"), "Relationship");
        return Attribute(links.FirstOrDefault(link => Attribute(link, "Id") == id), "Target") is { } target
            ? Entry(archive, target.TrimStart('/')) ?? Entry(archive, $"xl/{target}")
            : null;
    }

    private Dictionary<(long, int), string> Search()
    {
        Dictionary<(long, int), string> found = [];
        using var stream = Sheet()?.Open();
        if (stream is null)
            return found;
        using var xml = XmlReader.Create(stream);
        var (line, column) = (0L, -1);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                cancellation.ThrowIfCancellationRequested();
                (line, column) = (long.TryParse(xml.GetAttribute("r"), out long number) ? number : line + 1, -1);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
                if (!xml.IsEmptyElement && Fault(xml) is { } fault)
                    found[(line, column)] = fault;
            }
            else if (xml.LocalName == "mergeCell" && xml.GetAttribute("ref")?.Split(':') is [var first, var last])
            {
                mergedDownTo[(LineOf(first), ColumnOf(first))] = LineOf(last);
            }
        }

        return found;
    }

    /// <summary>Reads to the end of a cell.</summary>
    private string? Fault(XmlReader xml)
    {
        var (type, depth) = (xml.GetAttribute("t"), xml.Depth);
        var (part, hasFormula, value) = ("", false, (string?)null);
        while (xml.Read() && xml.Depth > depth)
        {
            part = xml.NodeType == XmlNodeType.Element ? xml.LocalName : part;
            hasFormula |= part == "f";
            if (part == "v")
                value += xml.NodeType == XmlNodeType.Text ? xml.Value : "";
        }

        return (type, hasFormula, value) switch
        {
            ("e", _, [_, ..]) => value,
            // A formula may give empty text on purpose.
            ("str", _, "") => null,
            (_, true, null or "") => CellText.Uncalculated,
            (_, true, "0") when MayFakeZeros => CellText.Uncalculated,
            _ => null,
        };
    }
}
