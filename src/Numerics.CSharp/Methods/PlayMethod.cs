namespace R2Bandit.Methods;

/// <summary>Every way to get a policy that can be asked at later beliefs.</summary>
internal enum PlayMethod
{
    /// <summary>The policy's own rule, which needs no solving.</summary>
    Direct,

    /// <summary>The allocation with one unknown arm.</summary>
    ClosedForm,
    TwoArmLattice,
    GeneralLattice,
    BetaLadder,
    GaussianLadder,
    BackwardInduction,
    HorizonIndex,
    Pairwise,
    Recursion,
    LogOddsGrid,

    /// <summary>The last three plan a whole batch.</summary>
    BatchIds,
    BatchR2,
    BatchPairwise,
}
