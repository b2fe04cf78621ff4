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

    /// <summary>The standard error of a mean.</summary>
    Se,

    /// <summary>The total of a numeric reward.</summary>
    Sum,
    SumSquares,

    /// <summary>Successes as a fraction of the trials.</summary>
    Rate,
}
