using System.CommandLine;
using R2Bandit.Experiments;

namespace R2Bandit.Cli.Input;

/// <summary>The options that say what a table's file does not say of its own format.</summary>
internal sealed class TableFlags
{
    private readonly Option<string> decimalMark =
        Flags.Text<string>(
            "--decimal", "point|comma", "Whether 1,234 has a decimal comma, where the file does not tell.");

    private readonly Option<string> encoding =
        Flags.Text<string>("--encoding", "NAME", "The code page of a file that is not Unicode, such as windows-1251.");

    private readonly Option<string> sheet =
        Flags.Text<string>("--sheet", "NAME", "The worksheet to read in a workbook.");

    public Option[] All => [decimalMark, encoding, sheet];

    public TableOptions Read(ParseResult parsed, CancellationToken cancellation) => new()
    {
        DecimalMark = parsed.GetValue(decimalMark)?.ToLowerInvariant() switch
        {
            null => null,
            "point" or "." => DecimalMark.Point,
            "comma" or "," => DecimalMark.Comma,
            var other => throw new BanditInputException($"--decimal takes point or comma, not '{other}'."),
        },
        Encoding = parsed.GetValue(encoding),
        Sheet = parsed.GetValue(sheet),
        Cancellation = cancellation,
    };
}
