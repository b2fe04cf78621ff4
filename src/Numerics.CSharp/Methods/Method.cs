namespace R2Bandit.Methods;

/// <summary>Every way to get a policy's allocation or value.</summary>
internal enum Method
{
    /// <summary>The policy's own rule, which needs no solving and gives no value.</summary>
    Direct,
    AllArmsKnown,

    /// <summary>The allocation with one unknown arm.</summary>
    ClosedForm,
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
    BatchIds,
    BatchR2,

    /// <summary>The allocation of R2 or of an improved policy, for any arms.</summary>
    Pairwise,
    Simulation,
}

internal static class MethodNames
{
    /// <summary>The name that results carry.</summary>
    public static string Name(this Method method) => method switch
    {
        Method.Direct => "direct",
        Method.AllArmsKnown => "all arms known",
        Method.ClosedForm => "closed form",
        Method.OneArmedSum => "one-armed sum",
        Method.TwoArmLattice => "lattice",
        Method.GeneralLattice => "general lattice",
        Method.BetaLadder => "beta ladder",
        Method.GaussianLadder => "gaussian ladder",
        Method.Extrapolation => "extrapolated",
        Method.BackwardInduction => "backward induction",
        Method.HorizonIndex => "horizon index",
        Method.HorizonLadder => "horizon ladder",
        Method.StuckSearch => "search for a stuck belief",
        Method.BatchIds => "planned",
        Method.BatchR2 => "Gaussian approximation",
        Method.Pairwise => "approximate, from pairwise benefits",
        Method.Simulation => "simulation",
    };
}
