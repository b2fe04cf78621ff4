namespace R2Bandit.Cli.Reproduction;

/// <summary>The sizes that the paper does not fix. Each list of truncations rises, and its last one is used.</summary>
internal sealed record Effort(
    int Seeds,
    int ExactRounds,
    IReadOnlyList<int> ExactTruncations,
    int SimulatedRounds,
    int Trials,
    int ThreeArmRounds,
    IReadOnlyList<int> ThreeArmTruncations,
    IReadOnlyList<int> ValueTruncations)
{
    public static Effort Standard { get; } = new(
        Seeds: 100,
        ExactRounds: 200,
        ExactTruncations: [250, 400],
        SimulatedRounds: 10_000,
        Trials: 2_000,
        ThreeArmRounds: 12,
        ThreeArmTruncations: [16, 24],
        ValueTruncations: [10, 20, 40, 80, 160, 320]);

    public static Effort Long { get; } = Standard with
    {
        Seeds = 1000,
        ExactTruncations = [250, 400, 800],
        Trials = 20_000,
        ThreeArmRounds = 20,
        ThreeArmTruncations = [24, 32],
    };
}
