using static System.FormattableString;

namespace R2Bandit;

/// <summary>A simulation whose inputs have been checked, cut into blocks of trials.</summary>
internal sealed class SimulationPlan
{
    public const int MostRounds = 1_000_000;
    public const int MostTrials = 1_000_000_000;
    public const int MostCurvePoints = 10_000_000;

    public SimulationPlan(IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SimulationOptions options)
    {
        ArgumentNullException.ThrowIfNull(policies);
        ArgumentNullException.ThrowIfNull(options);
        (Arms, Policies, Options) = (ArmSet.Checked(arms), [.. policies], options);
        RequireWithin("horizon", options.Horizon, MostRounds);
        RequireWithin("number of trials", options.Trials, MostTrials);
        RequireWithin("batch", options.Batch, options.Horizon, ", the horizon");
        RequireWithin("number of policies", Policies.Length, MostCurvePoints / options.Horizon, " at this horizon");
        TrueMeans = Truth.Checked(Arms, options.Truth);
        if (options.Truncation is { } truncation)
            Coverage.Require(Arms, truncation, options.Horizon);
        MemoryBudget.Require("horizon", options.Horizon, rounds => (200.0 * Policies.Length + 64) * rounds);

        // A block is summed in floating point, so its size may depend on the inputs alone, never on the machine.
        TrialsPerBlock = RandomLanes.Count * Math.Clamp(options.Trials / 2048, 1, 32);
    }

    public Belief[] Arms { get; }

    public Policy[] Policies { get; }

    public SimulationOptions Options { get; }

    public double[]? TrueMeans { get; }

    public int Horizon => Options.Horizon;

    public int TrialsPerBlock { get; }

    public int Blocks => (Options.Trials - 1) / TrialsPerBlock + 1;

    /// <summary>The sums kept for a policy: four for each round, then the pulls of each arm.</summary>
    public int SumsPerPolicy => RoundSums.Count * Horizon + Arms.Length;

    /// <summary>Everything that the result depends on, to tell shares of different simulations apart.</summary>
    public string Fingerprint => string.Join(
        ' ',
        [
            .. Arms.Select(arm => Invariant($"{arm}/{arm.NoiseVariance}/{arm.Pulls}/{arm.TotalReward}")),
            .. Policies.Select(policy => policy.Name),
            .. (TrueMeans ?? []).Select(mean => Invariant($"{mean}")),
            Invariant($"{Horizon} {Options.Trials} {Options.Seed} {Options.Batch}"),
            Invariant($"{Options.Truncation} {Options.Power} {Options.Tolerance}"),
        ]);

    /// <summary>The first trial of a block, or the number of trials for the block after the last.</summary>
    public int FirstTrial(int block) => Math.Min(Options.Trials, block * TrialsPerBlock);

    private static void RequireWithin(string what, int value, int most, string note = "")
    {
        if (value < 1 || value > most)
            throw BanditInputException.Because($"The {what} must be from 1 to {most}{note}, not {value}.");
    }
}
