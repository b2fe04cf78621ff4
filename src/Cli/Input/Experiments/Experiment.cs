namespace R2Bandit.Cli.Input.Experiments;

/// <summary>What was read from the files.</summary>
/// <param name="Arms">Each arm's data, in order of first appearance.</param>
/// <param name="Outcome">What the rewards are called.</param>
/// <param name="Source">A sentence on the rows and columns that the data came from.</param>
/// <param name="WithinPeriods">Whether the arms are to be compared within their periods.</param>
/// <param name="Notes">Everything that was left out or assumed, as sentences.</param>
internal sealed record Experiment(
    IReadOnlyList<ArmData> Arms, string Outcome, string Source, bool WithinPeriods, IReadOnlyList<string> Notes);
