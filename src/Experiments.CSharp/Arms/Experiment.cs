using R2Bandit.Experiments.Arms;
using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments;

/// <summary>An experiment's data, as read from its exports.</summary>
/// <example><code>
/// List&lt;ReadingNote&gt; notes = [];
/// var experiment = Experiment.Read([new ExportFile("results.csv")], notes);
/// var decision = Decision.Make(experiment.Arms, experiment.Deciding);
/// </code></example>
public sealed class Experiment
{
    internal Experiment()
    {
    }

    /// <summary>Each arm's data, in order of first appearance.</summary>
    public IReadOnlyList<ArmData> Arms { get; internal init; } = [];

    /// <summary>The options to decide with: <see cref="ReadingOptions.Deciding"/>, and the choice on periods.</summary>
    public DecisionOptions Deciding { get; internal init; } = new();

    /// <summary>For each file, the columns that were read: the arm's, if any, then the outcome's.</summary>
    public IReadOnlyList<IReadOnlyList<(ColumnRole Role, string Name)>> Columns { get; internal init; } = [];

    /// <summary>The names of the columns that give the periods; none if there are no periods, or only files.</summary>
    public IReadOnlyList<string> PeriodColumns { get; internal init; } = [];

    /// <summary>How many rows were counted, or how many values where each arm has columns of its own.</summary>
    public long RowCount { get; internal init; }

    /// <summary>A name as the arms have it: without outer spaces, and with accents joined to their letters.</summary>
    public static string ArmName(string typed) => CellText.Name(typed);

    /// <summary>Reads each file once. The rows of several files add up.</summary>
    /// <param name="files">The exports.</param>
    /// <param name="notes">Receives all that is left out or assumed, even if the files are then refused.</param>
    /// <param name="options">What the user says about the files.</param>
    /// <exception cref="BanditInputException">A file is wrong, or two fair readings name different winners.</exception>
    public static Experiment Read(
        IReadOnlyList<ExportFile> files, ICollection<ReadingNote> notes, ReadingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(files);
        ArgumentNullException.ThrowIfNull(notes);
        ArgumentOutOfRangeException.ThrowIfZero(files.Count);
        var reader = new ExperimentReader(options ?? new ReadingOptions(), notes);
        foreach (var file in files)
            reader.Add(file, files.Count > 1 ? file.Name : null);
        return reader.Finish();
    }
}
