namespace R2Bandit;

/// <summary>The family of a <see cref="Belief"/>.</summary>
public enum BeliefKind
{
    /// <summary>A point mass: the arm's mean is known, and pulling it teaches nothing.</summary>
    Known,

    /// <summary>A Beta belief about the rate of rewards that are 0 or 1.</summary>
    Beta,

    /// <summary>A Gaussian belief about the mean of rewards with Gaussian noise of a known variance.</summary>
    Gaussian,

    /// <summary>A Gamma belief about the mean of Poisson rewards.</summary>
    Gamma,

    /// <summary>
    /// One arm of a <see cref="JointPrior"/>, by its mean and variance. It cannot observe or be stored alone.
    /// </summary>
    Marginal,
}
