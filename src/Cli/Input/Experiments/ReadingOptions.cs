using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>What the user says about a file, where the file does not say it itself.</summary>
internal sealed record ReadingOptions
{
    /// <summary>Columns chosen by name or by number from 1.</summary>
    public IReadOnlyDictionary<ColumnRole, string> Columns { get; init; } = new Dictionary<ColumnRole, string>();

    /// <summary>A row is read only if it meets each of these conditions, such as week>=11.</summary>
    public IReadOnlyList<string> Filters { get; init; } = [];

    public IReadOnlyList<string> ExcludedArms { get; init; } = [];

    public IReadOnlyList<string> AddedArms { get; init; } = [];

    /// <summary>Whether each arm has a column of its own.</summary>
    public bool IsWide { get; init; }

    /// <summary>The column of the periods within which the arms must be compared.</summary>
    public string? Period { get; init; }

    public bool AddsPeriodsUp { get; init; }

    /// <summary>Whether each row is a running total.</summary>
    public bool IsCumulative { get; init; }

    /// <summary>The column of ids by which rows are gathered into observations.</summary>
    public string? Unit { get; init; }

    public double? Cap { get; init; }

    public bool? BlanksAreZero { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    /// <summary>Whether 01/02/2026 is in February.</summary>
    public bool? DayFirst { get; init; }

    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Whether the prior says that rewards are binary, so that any other reward is an error.</summary>
    public bool ExpectsBinary { get; init; }

    /// <summary>Whether the lowest mean leads.</summary>
    public bool Minimize { get; init; }

    public CancellationToken Cancellation { get; init; }
}
