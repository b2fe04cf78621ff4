namespace R2Bandit.Cli.Input.Experiments.Columns;

/// <summary>What a column holds.</summary>
internal enum ColumnRole
{
    Arm,
    Reward,
    Successes,
    Failures,
    Trials,
    Mean,
    Sd,
}
