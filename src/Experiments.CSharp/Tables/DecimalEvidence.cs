using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

/// <summary>
/// Settles what 1,234 or 1.234 means from the file's other numbers. They may come a million rows later, so the reader
/// adds up both readings and asks at the end.
/// </summary>
internal sealed class DecimalEvidence(char? separator, DecimalMark? given)
{
    // Indexed by decimal mark: the first cell that fits only that mark, and the first that holds it and fits both.
    private readonly Sighting?[] proofs = new Sighting?[2];
    private readonly Sighting?[] ambiguous = new Sighting?[2];
    private bool onlyCountsAreAmbiguous = true;
    private bool sawPlainCount;
    private bool sawPlainHundreds;

    /// <summary>Whether some successes have two readings, one with a fraction.</summary>
    public bool HasAmbiguousSuccesses { get; set; }

    /// <summary>The mark that a fraction would have, as far as is known before any number is read.</summary>
    public DecimalMark? Expected(bool seemWhole) =>
        given ?? (separator == ',' && !seemWhole ? DecimalMark.Point : null);

    /// <summary>Takes a number's readings, one of which may be NaN, and returns them with neither NaN.</summary>
    public WrittenNumber See(WrittenNumber value, bool isCount, IRows rows, int column)
    {
        if (value.Point == value.Comma)
        {
            // 950 beside 1,234 suggests that whole numbers are what the file holds.
            sawPlainCount |= isCount && value.Point > 0;
            sawPlainHundreds |= !isCount && value.Point >= 100;
            return value;
        }

        // A count has no fraction, so 12,400 trials are twelve thousand four hundred under either mark.
        bool fitsPoint = Fits(value.Point, value.Comma, isCount);
        bool fitsComma = Fits(value.Comma, value.Point, isCount);
        if (fitsPoint != fitsComma)
        {
            var mark = fitsPoint ? DecimalMark.Point : DecimalMark.Comma;
            proofs[(int)mark] ??= new Sighting(rows.Line, rows[column].ToString(), value);
            return new WrittenNumber(value[mark]);
        }

        var held = Math.Abs(value.Point) < Math.Abs(value.Comma) ? DecimalMark.Point : DecimalMark.Comma;
        ambiguous[(int)held] ??= new Sighting(rows.Line, rows[column].ToString(), value);
        onlyCountsAreAmbiguous &= isCount;
        return value;
    }

    /// <summary>Chooses the mark, knowing whether decimal points would put successes above their trials.</summary>
    public DecimalMark Settle(bool pointIsImpossible, ICollection<ReadingNote> notes)
    {
        if ((ambiguous[0] ?? ambiguous[1]) is not { } cell || given is not null)
            return given ?? DecimalMark.Point;
        var mark = proofs switch
        {
            [not null, null] => DecimalMark.Point,
            [null, not null] => DecimalMark.Comma,
            [{ } point, { } comma] => throw Ambiguous(cell, $"the file has both {point} and {comma}"),
            _ => ByCustom(pointIsImpossible) ?? throw Ambiguous(cell, "no other number in the file tells which"),
        };
        bool isUsual = mark == DecimalMark.Point && separator != ';'
            && (ambiguous[1] is null || onlyCountsAreAmbiguous);
        if (proofs[(int)mark] is null && (!isUsual || HasAmbiguousSuccesses))
        {
            notes.Add(new(NoteKind.GuessedDecimalMark, cell.Text)
            {
                Lines = [cell.Line],
                Numbers = [cell.Value[mark]],
                Flags = mark == DecimalMark.Point ? "--decimal comma" : "--decimal point",
            });
        }

        return mark;
    }

    private static bool Fits(double reading, double other, bool isCount) =>
        !double.IsNaN(reading) && !(isCount && !double.IsInteger(reading) && double.IsInteger(other));

    private static BanditInputException Ambiguous(Sighting cell, string why) => Message.AtLine(
        cell.Line,
        $"{Message.Quote(cell.Text)} is ambiguous: it is {cell.Value.Point} with a decimal point and "
        + $"{cell.Value.Comma} with a decimal comma, and {why}. Add --decimal point or --decimal comma.");

    /// <summary>
    /// Without proof, a point is decimal unless semicolons part the cells, and thousands need a hint.
    /// </summary>
    private DecimalMark? ByCustom(bool pointIsImpossible) => (ambiguous[0], ambiguous[1], separator) switch
    {
        (not null, null, _) when pointIsImpossible => DecimalMark.Comma,
        (not null, null, not ';') => DecimalMark.Point,
        (not null, null, ';') when onlyCountsAreAmbiguous || sawPlainHundreds => DecimalMark.Comma,
        (null, not null, ';') when onlyCountsAreAmbiguous && sawPlainCount => DecimalMark.Point,
        (null, not null, not ';') when onlyCountsAreAmbiguous || sawPlainHundreds => DecimalMark.Point,
        _ => null,
    };

    private sealed record Sighting(long Line, string Text, WrittenNumber Value)
    {
        public override string ToString() => $"{Message.Quote(Text)} (line {Line})";
    }
}
