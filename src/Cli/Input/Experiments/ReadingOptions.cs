using R2Bandit.Cli.Input.Experiments.Cells;
using R2Bandit.Cli.Input.Experiments.Columns;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>What the user says about a file, where the file does not say it itself.</summary>
internal sealed record ReadingOptions
{
    /// <summary>Columns chosen by name or by number from 1.</summary>
    public IReadOnlyDictionary<ColumnRole, string> Columns { get; init; } = new Dictionary<ColumnRole, string>();

    /// <summary>A row is read only if it holds each of these values.</summary>
    public IReadOnlyList<(string Column, string Value)> Filters { get; init; } = [];

    public IReadOnlyList<string> ExcludedArms { get; init; } = [];

    public IReadOnlyList<string> AddedArms { get; init; } = [];

    public DecimalMark? DecimalMark { get; init; }

    public string? Encoding { get; init; }

    public string? Sheet { get; init; }

    /// <summary>Whether the prior says that rewards are binary, so that any other reward is an error.</summary>
    public bool ExpectsBinary { get; init; }

    public CancellationToken Cancellation { get; init; }
}
