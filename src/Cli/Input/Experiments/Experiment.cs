using R2Bandit.Cli.Input.Experiments.Columns;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>What was read from a file.</summary>
/// <param name="Arms">Each arm's data, in order of first appearance.</param>
/// <param name="Layout">The columns that the data came from.</param>
/// <param name="Rows">How many rows went into the arms' data.</param>
/// <param name="Notes">Everything that was left out or assumed, as sentences.</param>
internal sealed record Experiment(IReadOnlyList<ArmData> Arms, Layout Layout, long Rows, IReadOnlyList<string> Notes);
