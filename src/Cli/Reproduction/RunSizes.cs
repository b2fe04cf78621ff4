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
        Seeds = 1000,
        ExactTruncations = [250, 400, 800],
        Trials = 20_000,
        ThreeArmRounds = 20,
        ThreeArmTruncations = [24, 32],
    };
}
