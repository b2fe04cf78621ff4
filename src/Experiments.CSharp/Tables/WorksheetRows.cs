using System.Globalization;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Tables;

/// <summary>The rows of a workbook's current worksheet. Merged cells count from the first line of data.</summary>
internal sealed class WorksheetRows(IExcelDataReader reader, SheetXml? xml, long firstLineOfData) : IRows
{
    private readonly Func<bool> readRow = reader.Read;
    private readonly Dictionary<int, (long Line, object Value, string? Format)> lastFilled = [];
    private int filled;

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
        filled = reader.FieldCount;
        while (filled > 0 && reader.GetValue(filled - 1) is null && reader.GetCellError(filled - 1) is null)
            filled--;
        Width = Math.Max(2, filled);
        if (filled > 0 && reader.RowHeight == 0)
            HiddenLines.Add(Line);
        for (int column = 0; column < filled && Line >= firstLineOfData; column++)
        {
            if (reader.GetValue(column) is { } value)
                lastFilled[column] = (Line, value, reader.GetNumberFormatString(column));
        }

        return true;
    }

    public bool IsMerged(int column) => filled > 0 && Value(column) is null
        && lastFilled.TryGetValue(column, out var top) && xml?.Joins(top.Line, Line, column) == true;

    private object? Value(int column) => column < reader.FieldCount ? reader.GetValue(column) : null;

    private string? Fault(int column) => Value(column) switch
    {
        null or "" when column < reader.FieldCount => xml?.FaultAt(Line, column),
        0.0 or "0" when xml is { MayFakeZeros: true } => xml.FaultAt(Line, column),
        _ => null,
    };

    private string? Text(int column) =>
        Value(column) is { } value ? Text(value, reader.GetNumberFormatString(column))
        : column < reader.FieldCount && reader.GetCellError(column) is { } error ? Spelling(error)
        : IsMerged(column) ? Text(lastFilled[column].Value, lastFilled[column].Format)
        : null;

    private static string? Text(object value, string? format) => value switch
    {
        // A strict workbook's dates have offsets. As in text, the time on the clock counts and the zone does not.
        DateTimeOffset moment => Text(moment.DateTime, format),
        DateTime date =>
            date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        double number => Shown(number, format),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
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
