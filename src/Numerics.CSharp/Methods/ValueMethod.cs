namespace R2Bandit.Methods;

/// <summary>Every way to get a policy's allocation and value at the prior.</summary>
internal enum ValueMethod
{
    /// <summary>The policy's own rule, which gives no value.</summary>
    Direct,
    AllArmsKnown,
    OneArmedSum,
    TwoArmLattice,
    GeneralLattice,
    BetaLadder,
    GaussianLadder,
    Extrapolation,
    BackwardInduction,

    /// <summary>The allocation for a known horizon, for any arms.</summary>
    HorizonIndex,

    /// <summary>The same, with the least regret that two arms can have.</summary>
    HorizonLadder,
    StuckSearch,

    /// <summary>The allocation of R2 or of an improved policy, for any arms.</summary>
    Pairwise,
    Simulation,

    /// <summary>The Bellman equation at every belief that can be reached, for a prior that has few.</summary>
    Recursion,
    LogOddsGrid,
}
