using System.Globalization;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using R2Bandit.Cli.Input.Experiments.Cells;

namespace R2Bandit.Cli.Input.Experiments.Rows;

/// <summary>The rows of a workbook's current worksheet.</summary>
internal sealed class WorksheetRows(IExcelDataReader reader) : IRows
{
    private readonly Func<bool> readRow = reader.Read;

    public long Line { get; private set; }

    public int Width => reader.FieldCount;

    public char? Separator => null;

    public ReadOnlySpan<char> this[int column] => column < Width ? CellText.Trim(Text(column)) : [];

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
        catch (Exception failure) when (failure is not (BanditInputException or OutOfMemoryException))
        {
            throw new BanditInputException(
                "The file is a damaged workbook, or an archive of another kind, such as .zip or .ods. "
                + "Save the data as xlsx or CSV.");
        }
    }

    public double? StoredNumber(int column) =>
        column < Width && reader.GetValue(column) is double number ? number : null;

    public bool MoveNext()
    {
        Line++;
        return Guarded(readRow);
    }

    private string? Text(int column) => reader.GetValue(column) switch
    {
        null => reader.GetCellError(column) is { } error ? $"#{error}" : null,
        DateTime date =>
            date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture),
    };
}
