namespace R2Bandit.Methods;

/// <summary>The names that results carry.</summary>
internal static class MethodNames
{
    public static string Name(this ValueMethod method) => method switch
    {
        ValueMethod.Direct => "direct",
        ValueMethod.AllArmsKnown => "all arms known",
        ValueMethod.OneArmedSum => "one-armed sum",
        ValueMethod.TwoArmLattice => "lattice",
        ValueMethod.GeneralLattice => "general lattice",
        ValueMethod.BetaLadder => "beta ladder",
        ValueMethod.GaussianLadder => "gaussian ladder",
        ValueMethod.Extrapolation => "extrapolated",
        ValueMethod.BackwardInduction => "backward induction",
        ValueMethod.HorizonIndex => "horizon index",
        ValueMethod.HorizonLadder => "horizon ladder",
        ValueMethod.StuckSearch => "search for a stuck belief",
        ValueMethod.Pairwise => "approximate, from pairwise benefits",
        ValueMethod.Simulation => "simulation",
        ValueMethod.Recursion => "recursion",
        ValueMethod.LogOddsGrid => "grid of log-odds",
    };

    /// <summary>A method that gives values too has the same name for both.</summary>
    public static string Name(this PlayMethod method) => method switch
    {
        PlayMethod.ClosedForm => "closed form",
        PlayMethod.BatchIds => "planned",
        PlayMethod.BatchR2 => "Gaussian approximation",
        PlayMethod.BatchPairwise => ValueMethod.Pairwise.Name(),
        _ => Enum.Parse<ValueMethod>(method.ToString()).Name(),
    };
}
