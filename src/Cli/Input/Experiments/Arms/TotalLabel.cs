namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>How plainly a cell says that its row sums up other rows.</summary>
internal enum TotalLabel
{
    None,

    /// <summary>
    /// "All features" or "Sum insured": most likely a name, and a total only if several rows add up to it.
    /// </summary>
    Faint,

    /// <summary>"All" or "Control total": a total if the numbers add up, and otherwise a name like any other.</summary>
    Possible,

    /// <summary>"Total", "Grand total" or "Total: Account".</summary>
    Plain,
}
