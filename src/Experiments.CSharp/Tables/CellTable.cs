using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments;

/// <summary>A whole table of numbers in memory, below a header: for a file such as a list of scenarios.</summary>
public sealed class CellTable
{
    private readonly List<(long Line, string[] Cells, WrittenNumber[] Numbers)> rows = [];
    private Header header = null!;
    private DecimalMark mark;

    private CellTable()
    {
    }

    /// <summary>The columns' names. A column may have none.</summary>
    public IReadOnlyList<string> Names { get; private set; } = [];

    /// <summary>How many rows stand below the header. Empty rows do not count.</summary>
    public int RowCount => rows.Count;

    /// <summary>Reads a file. Its header is the row of names above the first numbers.</summary>
    /// <param name="file">The file.</param>
    /// <param name="notes">Receives what was left out or assumed.</param>
    /// <param name="options">What the user says about the file.</param>
    /// <exception cref="BanditInputException">The file is no table, or its numbers are ambiguous.</exception>
    public static CellTable Read(ExportFile file, ICollection<ReadingNote> notes, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(notes);
        var cells = new CellTable();
        file.Read(options ??= new TableOptions(), Judge, table => cells.Fill(table, notes, options));
        return cells;
    }

    /// <summary>The line of the file on which a row starts, from 1.</summary>
    public long Line(int row) => rows[row].Line;

    /// <summary>A cell without its quotes and outer spaces.</summary>
    public string Text(int row, int column) => rows[row].Cells[column];

    /// <summary>Whether a cell is a finite number.</summary>
    public bool IsNumber(int row, int column) => double.IsFinite(rows[row].Numbers[column][mark]);

    /// <summary>A cell's number. 4.5% is 0.045.</summary>
    /// <exception cref="BanditInputException">The cell is no finite number. The message names its line.</exception>
    public double Number(int row, int column) =>
        IsNumber(row, column) ? rows[row].Numbers[column][mark]
        : Text(row, column) is var cell && CellText.IsError(cell)
            ? throw Message.OfError(Line(row), cell, header.Quote(column))
        : throw Message.AtLine(Line(row), $"{Message.Quote(cell)} in column {header.Quote(column)} is not a number.");

    private static (int Names, bool IsSure) Judge(IReadOnlyList<string[]> top, int index)
    {
        string[] next = top.Skip(index + 1).FirstOrDefault(row => Header.Filled(row) > 0) ?? [];
        int names = top[index].Count(cell => cell.Any(char.IsLetter) && !CellText.IsValue(cell));
        return (names, names > 0 && next.Any(cell => CellText.IsValue(cell))
            && Math.Min(top[index].Length, Header.Filled(top[index]) + 1) >= Header.Filled(next));
    }

    private void Fill(Table table, ICollection<ReadingNote> notes, TableOptions options)
    {
        (header, var cursor) = (table.Header, table.Rows);
        var decimals = new DecimalEvidence(cursor.Separator, options.DecimalMark);
        LineSet texts = new(), headings = new();
        table.SkipToData(notes);
        while (cursor.MoveNext())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            table.RequireFittingRow();
            string[] cells = [.. header.Columns.Select(column => CellText.Name(cursor[column]))];
            if (cursor.Width == 1 && cells is [[_, ..] text, _, ..] && !CellText.IsValue(text))
                texts.Add(cursor.Line);
            else if (cells.AsSpan().SequenceEqual(header.Names) && !cells.All(cell => CellText.IsValue(cell)))
                headings.Add(cursor.Line);
            else if (!table.IsEmptyFrom(0))
                rows.Add((cursor.Line, cells, [.. header.Columns.Select(NumberAt)]));
        }

        // A spreadsheet may save empty columns to the right of the table.
        int width = header.Names.Length;
        while (width > 0 && header.Names[width - 1] == "" && rows.TrueForAll(row => row.Cells[width - 1] == ""))
            width--;
        Names = header.Names[..width];
        headings.Note(NoteKind.HeadingRows, notes);
        texts.Note(NoteKind.TextRows, notes);
        mark = decimals.Settle(pointIsImpossible: false, notes);
        table.Finish([.. Names, .. rows.SelectMany(row => row.Cells.Take(1))], notes);

        WrittenNumber NumberAt(int column) =>
            cursor.StoredNumber(column) is { } stored ? new WrittenNumber(stored)
            : NumberSyntax.Parse(cursor[column]).Value is var value && value is (double.NaN, double.NaN) ? value
            : decimals.See(value, isCount: false, cursor, column);
    }
}
