using R2Bandit.Cli.Input;
using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output;

/// <summary>
/// Writes every command's result. Create it before computing: it refuses files that could not be written, so that no
/// work is lost to a mistyped path.
/// </summary>
internal sealed class ReportWriter
{
    private readonly Terminal terminal;
    private readonly bool asJson, asLatex;
    private readonly List<(string Flag, SafeFile File)> files = [];
    private readonly SafeFile? csv;
    private readonly SafeFile? plot;
    private readonly SafeFile? result;

    public ReportWriter(OutputRequest request, Terminal terminal)
    {
        if (request.Plot is { } drawing && Path.GetExtension(drawing).ToUpperInvariant() is not (".SVG" or ""))
            throw new BanditInputException($"--plot draws SVG, not '{drawing}'. Name a file that ends in .svg.");

        (this.terminal, asJson, asLatex) = (terminal, request.Json, request.Latex);
        csv = Reserve("--csv", request.Csv);
        plot = Reserve("--plot", request.Plot);
        result = Reserve("--result", request.Result);
    }

    /// <summary>Refuses to go on if an output would replace this input.</summary>
    public void Protect(InputFile input)
    {
        foreach (var (_, file) in files)
        {
            // A stream has no path to compare, so it is recognised by its content.
            if (input.IsStream ? input.Head.Length > 0 && file.StartsWith(input.Head) : file.Replaces(input.Name))
            {
                throw new BanditInputException(
                    $"'{file.Name}' is the input, and would be overwritten. Name another file.");
            }
        }
    }

    /// <summary>Protects the file that the arms came from, if any, and tells what was assumed in reading it.</summary>
    public ReportWriter For(NamedArms arms)
    {
        if (arms.Source is { Input: { } input } source)
        {
            Protect(input);
            Note([.. source.Reading.Select(NoteWording.Of), .. source.Notes]);
        }

        return this;
    }

    /// <summary>The CSV and the plot go first, so that a result that can be read means that they exist.</summary>
    public void Write(Report report)
    {
        if (csv is not null)
            report.Csv!().Write(csv, terminal.Cancellation);
        plot?.Write(report.Plot!(), terminal.Cancellation);

        Action<TextWriter> write = asJson ? output => Json.Write(output, report.WriteJson)
            : asLatex ? output => LatexTable.Write(output, report.Latex!())
            : report.WriteText;
        if (result is null)
            write(terminal.Out);
        else
            result.Write(write, terminal.Cancellation);
        terminal.Out.Flush();
    }

    /// <summary>Says on standard error what was assumed or left out in reading the user's data.</summary>
    public void Note(params IEnumerable<string> notes) => Tell("note", notes);

    /// <summary>Says on standard error where a result falls short of the request.</summary>
    public void Warn(params IEnumerable<string> warnings) => Tell("r2bandit", warnings);

    private void Tell(string prefix, IEnumerable<string> lines)
    {
        foreach (string line in lines)
            terminal.Error.WriteLine($"{prefix}: {PlainText.Line(line)}");
    }

    private SafeFile? Reserve(string flag, string? path)
    {
        if (path is null)
            return null;
        var file = SafeFile.Check(path);
        if (files.Find(earlier => earlier.File.Replaces(path)).Flag is { } other)
            throw new BanditInputException($"{other} and {flag} both name '{path}'. Give each a file of its own.");
        files.Add((flag, file));
        return file;
    }
}
