using R2Bandit.Cli.Reproduction.Study;

namespace R2Bandit.Cli.Reproduction;

/// <summary>One part of the report: a figure, what it shows, and what it settles.</summary>
internal sealed record Section(Figure Figure, IReadOnlyList<string> Findings)
{
    public IReadOnlyList<Claim> Claims { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>One of its tables that is printed too.</summary>
    public Table? Summary { get; init; }

    public IReadOnlyList<PolicyComparison> Comparisons { get; init; } = [];
}

/// <summary>A table whose first column names the rows.</summary>
internal sealed record Table(string Caption, IReadOnlyList<string> Headings, IReadOnlyList<string[]> Rows);
