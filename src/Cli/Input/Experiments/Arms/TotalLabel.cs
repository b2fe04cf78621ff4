namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>How plainly a cell says that its row sums up other rows.</summary>
internal enum TotalLabel
{
    None,

    /// <summary>"All" or "Control total": a total if the numbers add up, and otherwise a name like any other.</summary>
    Possible,

    /// <summary>"Total" or "Grand total".</summary>
    Plain,
}
