namespace R2Bandit.Experiments;

/// <summary>What a column holds.</summary>
public enum ColumnRole
{
    /// <summary>The arm's name.</summary>
    Arm,

    /// <summary>One observation's reward.</summary>
    Reward,

    /// <summary>A count of successes.</summary>
    Successes,

    /// <summary>A count of failures, in place of the trials.</summary>
    Failures,

    /// <summary>A count of observations.</summary>
    Trials,

    /// <summary>The mean of numeric rewards.</summary>
    Mean,

    /// <summary>Their sample standard deviation.</summary>
    Sd,

    /// <summary>The standard error of their mean.</summary>
    Se,

    /// <summary>Their total.</summary>
    Sum,

    /// <summary>The sum of their squares.</summary>
    SumSquares,

    /// <summary>Successes as a fraction of the trials.</summary>
    Rate,

    /// <summary>The sample variance of numeric rewards.</summary>
    Variance,
}
