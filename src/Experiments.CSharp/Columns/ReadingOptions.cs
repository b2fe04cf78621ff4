using R2Bandit.Experiments.Cells;

namespace R2Bandit.Experiments;

/// <summary>
/// What the user says about an experiment's files. Messages name each option by its flag in <c>r2bandit decide</c>.
/// A column is given by its name, or by its number from 1.
/// </summary>
public sealed class ReadingOptions : TableOptions
{
    /// <summary>As <see cref="Period"/> or <see cref="Within"/>: add the periods or the segments up.</summary>
    public const string None = "none";

    /// <summary>Columns for some roles. The rest are found by their names.</summary>
    public IReadOnlyDictionary<ColumnRole, string> Columns { get; init; } = new Dictionary<ColumnRole, string>();

    /// <summary>A row is read only if it meets each of these conditions, such as <c>week>=11</c>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Arms to leave out.</summary>
    public IReadOnlyList<string> ExcludedArms { get; init; } = [];

    /// <summary>Names that are arms, though they have no data yet, or look like a total or a placeholder.</summary>
    public IReadOnlyList<string> AddedArms { get; init; } = [];

    /// <summary>Whether each arm has columns of its own.</summary>
    public bool IsWide { get; init; }

    /// <summary>The column of the periods within which the arms must be compared, or <see cref="None"/>.</summary>
    public string? Period { get; init; }

    /// <summary>The column of the segments within which the arms must be compared, or <see cref="None"/>.</summary>
    public string? Within { get; init; }

    /// <summary>Whether each row is a running total.</summary>
    public bool IsCumulative { get; init; }

    /// <summary>The column of ids by which rows are gathered into one observation for each user.</summary>
    public string? Unit { get; init; }

    /// <summary>With <see cref="Unit"/>: whether a user in several arms counts for the first, or is left out.</summary>
    public bool? KeepsSharedUsers { get; init; }

    /// <summary>Rewards above this count as this.</summary>
    public double? Cap { get; init; }

    /// <summary>Whether an empty outcome means 0, or that the row has nothing to say.</summary>
    public bool? BlanksAreZero { get; init; }

    /// <summary>Whether 01/02/2026 is in February.</summary>
    public bool? DayFirst { get; init; }

    /// <summary>How the data will be decided. The priors say what a reward can be, and which readings matter.</summary>
    public DecisionOptions Deciding { get; init; } = new();

    /// <summary>The family of the priors, if any is given.</summary>
    internal BeliefKind? Family => (Deciding.Prior ?? Deciding.ArmPriors?.Values.FirstOrDefault())?.Kind;

    /// <summary>Whether the priors say that rewards count events, of which a trial may have several.</summary>
    internal bool AreCounts => Family == BeliefKind.Gamma;

    internal bool AddsPeriodsUp => IsNone(Period);

    internal bool? WithinPeriods => Period is null ? Deciding.WithinPeriods : !AddsPeriodsUp;

    internal string? PeriodChoice => AddsPeriodsUp ? null : Period;

    internal string? SegmentChoice => IsNone(Within) ? null : Within;

    internal bool Adds(string arm) => AddedArms.Any(added => CellText.Name(added) == arm);

    private static bool IsNone(string? choice) => None.Equals(choice, StringComparison.OrdinalIgnoreCase);
}
