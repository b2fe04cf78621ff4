using System.Collections.Frozen;

namespace R2Bandit.Cli.Input.Experiments.Cells;

/// <summary>The words that stand for a value, or for the lack of one, in any letter case.</summary>
internal static class CellWords
{
    private static readonly WordSet Successes = new("true yes t y success wahr ja vrai oui verdadero sí si vero sim");
    private static readonly WordSet Failures = new("false no f n failure falsch nein faux non falso não nee");

    // NaN is not among them: it is what a failed calculation leaves, and is refused.
    private static readonly WordSet Absent = new(@"na n/a null \n <na>");

    public static double? Binary(ReadOnlySpan<char> cell) =>
        Failures.Contains(cell) ? 0 : Successes.Contains(cell) ? 1 : null;

    public static bool IsEmpty(ReadOnlySpan<char> cell) => cell.IsEmpty || Absent.Contains(cell);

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
