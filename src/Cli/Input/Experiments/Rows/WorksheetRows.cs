using System.Globalization;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using R2Bandit.Cli.Input.Experiments.Cells;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>The rows of a workbook's current worksheet.</summary>
internal sealed class WorksheetRows(IExcelDataReader reader, CellFaults? faults) : IRows
{
    private readonly Func<bool> readRow = reader.Read;

    public long Line { get; private set; }

    /// <summary>At least 2, since a name alone in a row is not a line of text without separators.</summary>
    public int Width { get; private set; }

    /// <summary>The rows so far that hold something, and that a filter or the user has hidden.</summary>
    public LineSet HiddenLines { get; } = new();

    public char? Separator => null;

    public ReadOnlySpan<char> this[int column] => CellText.Trim(Fault(column) ?? Text(column));

    /// <summary>
    /// A damaged workbook fails inside the library in many ways, which all mean the same to the user.
    /// </summary>
    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw new BanditInputException("The workbook has a password. Save a copy without one, or as CSV.");
        }
        catch (Exception failure)
            when (failure is not (BanditInputException or OutOfMemoryException or OperationCanceledException))
        {
            throw new BanditInputException(
                "The file is a damaged workbook, or an archive of another kind, such as .zip or .ods. "
                + "Save the data as xlsx or CSV.");
        }
    }

    public double? StoredNumber(int column) => Value(column) is double number && Fault(column) is null ? number : null;

    public bool MoveNext()
    {
        Line++;
        if (!Guarded(readRow))
            return false;
        int filled = reader.FieldCount;
        while (filled > 0 && reader.GetValue(filled - 1) is null && reader.GetCellError(filled - 1) is null)
            filled--;
        Width = Math.Max(2, filled);
        if (filled > 0 && reader.RowHeight == 0)
            HiddenLines.Add(Line);
        return true;
    }

    private object? Value(int column) => column < reader.FieldCount ? reader.GetValue(column) : null;

    private string? Fault(int column) => Value(column) switch
    {
        null or "" when column < reader.FieldCount => faults?.At(Line, column),
        0.0 or "0" when faults is { DoubtsZeros: true } => faults.At(Line, column),
        _ => null,
    };

    private string? Text(int column) => Value(column) switch
    {
        null => column < reader.FieldCount && reader.GetCellError(column) is { } error ? Spelling(error) : null,
        DateTime date =>
            date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        double number => Shown(number, reader.GetNumberFormatString(column)),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    /// <summary>To a spreadsheet's 15 digits, and as a percentage if it is shown as one. No two names merge.</summary>
    private static string Shown(double number, string? format)
    {
        if (format?.Split(';')[0] is not [.., '0' or '#' or ' ', '%'] percentage)
            return number.ToString(double.IsInteger(number) ? "R" : "G15", CultureInfo.InvariantCulture);
        int decimals = percentage.SkipWhile(letter => letter != '.').Count(letter => letter == '0');
        string places = new string('0', decimals).PadRight(12, '#');
        return (100 * number).ToString($"0.{places}", CultureInfo.InvariantCulture) + "%";
    }

    private static string Spelling(CellError error) => error switch
    {
        CellError.NA => "#N/A",
        CellError.DIV0 => "#DIV/0!",
        CellError.NAME => "#NAME?",
        CellError.GETTING_DATA => "#GETTING_DATA",
        _ => Enum.IsDefined(error) ? $"#{error}!" : "#UNKNOWN!",
    };
}
