using System.Collections.Frozen;

namespace R2Bandit.Cli.Input.Experiments.Cells;

/// <summary>The words that stand for a value, or for the lack of one, in any letter case.</summary>
internal static class CellWords
{
    /// <summary>Stands for a workbook's formula that has no value.</summary>
    public const string Uncalculated = "#UNCALCULATED!";

    public const string UncalculatedAdvice =
        "is a formula that was never calculated. Open the workbook in a spreadsheet program, and save it again.";

    private const string NotAvailable = "na n/a <na>";

    private static readonly WordSet Successes = new("true yes t y success wahr ja vrai oui verdadero sí si vero sim");
    private static readonly WordSet Failures = new("false no f n failure falsch nein faux non falso não nee");

    // NaN is not among them: it is what a failed calculation leaves, and is refused.
    private static readonly WordSet Absent = new($@"{NotAvailable} null \n --");
    private static readonly WordSet Unavailable = new(NotAvailable);

    private static readonly WordSet Errors = new(
        "#N/A #NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #GETTING_DATA #SPILL! #CALC! #FIELD! #BLOCKED! #CONNECT! "
        + $"#BUSY! #UNKNOWN! #PYTHON! #TIMEOUT! #EXTERNAL! #ERROR! #NV #WERT! #BEZUG! #N/D #VALEUR! {Uncalculated}");

    public static double? Binary(ReadOnlySpan<char> cell) =>
        Failures.Contains(cell) ? 0 : Successes.Contains(cell) ? 1 : null;

    public static bool IsEmpty(ReadOnlySpan<char> cell) => cell.IsEmpty || Absent.Contains(cell);

    /// <summary>Whether an empty cell says that its value is not known. A dash or a NULL often stands for 0.</summary>
    public static bool IsUnavailable(ReadOnlySpan<char> cell) => Unavailable.Contains(cell);

    /// <summary>Whether the cell is a spreadsheet's error.</summary>
    public static bool IsError(ReadOnlySpan<char> cell) => Errors.Contains(cell);

    /// <summary>Whether the cell is a number or a word for one, under either decimal mark.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) =>
        Binary(cell) is not null || NumberSyntax.Parse(cell).Value is not (double.NaN, double.NaN);

    private sealed class WordSet(string words)
    {
        private readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> lookup =
            words.Split(' ').ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

        public bool Contains(ReadOnlySpan<char> cell) => lookup.Contains(cell);
    }
}
