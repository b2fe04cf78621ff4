namespace R2Bandit.Experiments.Tables;

/// <summary>A forward-only cursor over the rows of a text file or a worksheet.</summary>
internal interface IRows
{
    /// <summary>The line on which the row starts, or its number in the worksheet, from 1.</summary>
    long Line { get; }

    /// <summary>The number of cells in the row.</summary>
    int Width { get; }

    /// <summary>The character between cells; null in a worksheet.</summary>
    char? Separator { get; }

    /// <summary>
    /// A cell without its quotes and outer spaces, valid until the next row; empty past the row's end.
    /// </summary>
    ReadOnlySpan<char> this[int column] { get; }

    bool MoveNext();

    /// <summary>The cell's value, where the file stores it as a number and not as text.</summary>
    double? StoredNumber(int column);

    /// <summary>Whether the cell only repeats one above it, with which it is merged.</summary>
    bool IsMerged(int column) => false;
}
