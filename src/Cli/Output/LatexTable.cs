using System.Text.RegularExpressions;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output;

/// <summary>A table as a LaTeX tabular that needs no package. Users' text stays text.</summary>
internal static partial class LatexTable
{
    public static void Write(TextWriter output, (TextTable Table, string Caption) content)
    {
        var (columns, rows) = (content.Table.Columns, content.Table.Rows);
        output.WriteLine($"% {PlainText.Line(content.Caption)}");
        string alignment = string.Concat(columns.Select(column => column.AlignLeft ? 'l' : 'r'));
        output.WriteLine($@"\begin{{tabular}}{{{alignment}}}");
        output.WriteLine(@"\hline");
        WriteRow(columns.Select(column => Text(column.Heading)));
        output.WriteLine(@"\hline");
        foreach (string[] row in rows)
            WriteRow(row.Select((cell, at) => columns[at].AlignLeft ? Text(cell) : Number(cell)));
        output.WriteLine(@"\hline");
        output.WriteLine(@"\end{tabular}");

        void WriteRow(IEnumerable<string> cells) => output.WriteLine($@"{string.Join(" & ", cells)} \\");
    }

    /// <summary>Braces keep [ and * from being read as part of the last row's end, and dashes from joining.</summary>
    private static string Text(string text) => string.Concat(text.Select((letter, at) => letter switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{letter}",
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '[' or '*' when text.AsSpan(0, at).IsWhiteSpace() => $"{{{letter}}}",
        '-' or '`' when at > 0 && text[at - 1] is '-' or '`' or '!' or '?' => $"{{}}{letter}",
        _ => $"{letter}",
    }));

    private static string Number(string cell)
    {
        if (!Numeric().IsMatch(cell))
            return Text(cell);
        string powers = Exponent().Replace(cell, power => $@"\times 10^{{{int.Parse(power.Value[1..], null)}}}");
        return $"${string.Concat(powers.Select(sign => sign switch { '±' => @"\pm", '%' => @"\%", _ => $"{sign}" }))}$";
    }

    [GeneratedRegex(@"^[-+>]?[0-9][-+0-9.eE±% ]*$")]
    private static partial Regex Numeric();

    [GeneratedRegex("[eE][-+]?[0-9]+")]
    private static partial Regex Exponent();
}
