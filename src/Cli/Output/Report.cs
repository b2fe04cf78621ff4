using System.Text.Json;

namespace R2Bandit.Cli.Output;

/// <summary>A command's result, as a way to write each format. Only the formats that are asked for are run.</summary>
/// <param name="WriteText">For a person to read.</param>
/// <param name="WriteJson">For a program.</param>
internal sealed record Report(Action<TextWriter> WriteText, Action<Utf8JsonWriter> WriteJson)
{
    /// <summary>Required of a command that offers --csv.</summary>
    public Func<CsvTable>? Csv { get; init; }

    /// <summary>An SVG drawing, required of a command that offers --plot.</summary>
    public Func<string>? Plot { get; init; }

    /// <summary>The main table and a line on what it holds, required of a command that offers --latex.</summary>
    public Func<(TextTable Table, string Caption)>? Latex { get; init; }
}
