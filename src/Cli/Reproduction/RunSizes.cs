namespace R2Bandit.Cli.Reproduction;

/// <summary>
/// The sizes that the paper leaves open, tuned for running time. Each list of truncations rises: results are reported
/// at its last one, and the earlier ones show how much the truncation still matters.
/// </summary>
internal sealed record RunSizes(
    int Seeds,
    int ExactRounds,
    IReadOnlyList<int> ExactTruncations,
    int SimulatedRounds,
    int Trials,
    int ThreeArmRounds,
    IReadOnlyList<int> ThreeArmTruncations,
    IReadOnlyList<int> ValueTruncations)
{
    /// <summary>The rounds of the maps of risk, and the true means along each of their sides.</summary>
    public int MapRounds => ExactRounds / 2;

    public IReadOnlyList<double> MapMeans { get; } = [0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99];

    /// <summary>The numbers of arms on which improvement steps are counted.</summary>
    public IReadOnlyList<int> ArmCounts { get; init; } = [2, 3, 5, 10, 30];

    /// <summary>For the joint priors: the numbers of arms that may win, and two models' parameters.</summary>
    public IReadOnlyList<int> Winners { get; init; } = [4, 6, 8, 10, 12];

    public IReadOnlyList<double> SteepChances { get; init; } = [0.1, 0.3, 0.5, 0.7, 0.9];

    public IReadOnlyList<double> Correlations { get; init; } = [-0.9, -0.6, -0.3, 0, 0.3, 0.6, 0.9];

    /// <summary>Whether a whole run has the sections that take minutes.</summary>
    public bool IsLong { get; init; }

    public static RunSizes Standard { get; } = new(
        Seeds: 100,
        ExactRounds: 200,
        ExactTruncations: [250, 400],
        SimulatedRounds: 10_000,
        Trials: 2_000,
        ThreeArmRounds: 12,
        ThreeArmTruncations: [16, 24],
        ValueTruncations: [10, 20, 40, 80, 160, 320]);

    public static RunSizes Long { get; } = Standard with
    {
        IsLong = true,
        Seeds = 1000,
        ExactTruncations = [250, 400, 800],
        Trials = 20_000,
        ThreeArmRounds = 20,
        ThreeArmTruncations = [24, 32],
    };
}
