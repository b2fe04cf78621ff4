namespace R2Bandit;

/// <summary>What a pull shows of an arm's mean, under a prior of scenarios.</summary>
public enum RewardKind
{
    /// <summary>1 with the mean as its probability, and otherwise 0.</summary>
    Bernoulli,

    /// <summary>The mean, plus Gaussian noise.</summary>
    Gaussian,

    /// <summary>A count with that mean.</summary>
    Poisson,

    /// <summary>The mean itself.</summary>
    Exact,
}
