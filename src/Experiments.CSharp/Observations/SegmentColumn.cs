using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Notes;

namespace R2Bandit.Experiments.Observations;

/// <summary>
/// A column whose values, such as devices, may part the rows into segments. Each row is counted again under its
/// segment. Unless the user chose the column, it is given up once that would take much memory.
/// </summary>
/// <param name="name">The column's name.</param>
/// <param name="flags">The flags that would choose it.</param>
/// <param name="isChosen">Whether the user has.</param>
internal sealed class SegmentColumn(string name, string flags, bool isChosen)
{
    private const int MostChosenValues = 2000, MostValues = 250, MostCells = 50_000;

    private readonly Dictionary<string, short>.AlternateLookup<ReadOnlySpan<char>> idOf =
        new Dictionary<string, short>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly OrderedDictionary<string, bool> values = [];
    private int cells;

    public string Name => name;

    public string Flags => flags;

    public bool IsGivenUp { get; set; }

    /// <summary>The segments' folded names, so that Mobile and mobile are one. An id is a place here.</summary>
    public IReadOnlyList<string> Values => values.Keys;

    /// <summary>The segment of the row or the user that is being counted.</summary>
    public short Current { get; set; }

    public void Read(ReadOnlySpan<char> cell)
    {
        if (idOf.TryGetValue(cell, out short id))
        {
            Current = id;
        }
        else if (idOf.Dictionary.Count < (isChosen ? MostChosenValues : MostValues))
        {
            values.TryAdd(CellText.Folded(cell), true, out int place);
            idOf[cell] = Current = (short)place;
        }
        else
        {
            IsGivenUp = isChosen
                ? throw new BanditInputException(
                    $"--within: {Message.Quote(name)} has over {MostChosenValues:N0} values.")
                : true;
        }
    }

    /// <summary>Counts one more combination of an arm, a segment and a period.</summary>
    public void AddCell() => IsGivenUp |= ++cells > MostCells && !isChosen;
}
