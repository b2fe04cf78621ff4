using R2Bandit.Lattice;

namespace R2Bandit.Methods.TwoArms;

/// <summary>One Beta arm of the lattice: its prior, and the number of pulls after which it is known.</summary>
internal readonly record struct LatticeArm(double Alpha, double Beta, int Depth)
{
    public static LatticeArm Of(Belief prior, int truncation) =>
        new(prior.Alpha, prior.Beta, ArmAxis.DepthOf(prior, truncation));

    public double Count(int pulls) => Alpha + Beta + pulls;

    public double Mean(int pulls, int wins) => (Alpha + wins) / Count(pulls);

    public (double Alpha, double Beta) Shapes(int pulls, int wins) => (Alpha + wins, Beta + (pulls - wins));
}
