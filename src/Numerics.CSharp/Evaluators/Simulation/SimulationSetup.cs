using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Solvers;
using static System.FormattableString;

namespace R2Bandit.Evaluators;

/// <summary>A simulation whose inputs have been checked, cut into chunks of trials.</summary>
internal sealed class SimulationSetup
{
    // Derived, and rounded up. For each round a policy has four sums of 32 bytes, a thread's four doubles and the
    // result's four; and a thread holds the first policy's regret in eight lanes.
    private const double BytesPerPolicyRound = 200, BytesPerRound = 64;

    /// <summary>A shard's sums are also held as bytes, and while merging, beside the total.</summary>
    private const double BytesPerShardRound = 256;

    public SimulationSetup(IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SimulationOptions options)
    {
        ArgumentNullException.ThrowIfNull(policies);
        ArgumentNullException.ThrowIfNull(options);
        (Prior, Policies, Options) = (ArmSet.Prior(arms), [.. policies], options);
        Arms = [.. Prior.Arms];
        RequireWithin("horizon", options.Horizon, Limits.SimulatedRounds);
        RequireWithin("number of trials", options.Trials, Limits.Trials);
        int batch = options.Batch;
        if (batch < 1 || batch > Horizon)
            throw BanditInputException.Because($"The batch must be from 1 to {Horizon}, the horizon, not {batch}.");
        RequireWithin("number of policies", Policies.Length, Limits.SimulatedCurvePoints);
        TrueMeans = Truth.Checked(Prior, options.Truth);
        if (options.Truncation is { } truncation)
            TruncationChoice.RequireCovering(Arms, truncation, options.Horizon);

        // A chunk is summed in floating point, so its size may depend on the inputs alone, never on the machine.
        TrialsPerChunk = RandomLanes.Count * Math.Clamp(options.Trials / 2048, 1, 32);
    }

    public JointBelief Prior { get; }

    public Belief[] Arms { get; }

    public Policy[] Policies { get; }

    public SimulationOptions Options { get; }

    public double[]? TrueMeans { get; }

    public int Horizon => Options.Horizon;

    public int TrialsPerChunk { get; }

    public int Chunks => (Options.Trials - 1) / TrialsPerChunk + 1;

    public EndingSums Endings => new(Arms.Length, TrueMeans is not null);

    /// <summary>Where a policy's sums over endings start: after four for each round, and each arm's pulls.</summary>
    public int FirstEndingSum => RoundSums.Count * Horizon + Arms.Length;

    /// <summary>The sums kept for a policy. The last is that of the wrong arms.</summary>
    public int SumsPerPolicy => FirstEndingSum + (Options.Declare is null ? 0 : Endings.Count) + 1;

    /// <summary>Everything that the result depends on, to tell shares of different simulations apart.</summary>
    public string Fingerprint => string.Join(
        ' ',
        [
            .. Arms.Select(arm => Invariant($"{arm}/{arm.NoiseVariance}/{arm.Pulls}/{arm.TotalReward}")),
            Prior.Fingerprint,
            .. Policies.Select(policy => policy.Name),
            .. (TrueMeans ?? []).Select(mean => Invariant($"{mean}")),
            Invariant($"{Horizon} {Options.Trials} {Options.Seed} {Options.Batch}"),
            Invariant($"{Options.Truncation} {Options.Power} {Options.Tolerance} {Options.Declare}"),
        ]);

    /// <summary>The memory of one thread: its own sums, and its players.</summary>
    public double WorkerBytes(PlayPlan[] plans) =>
        plans.Sum(plan => sizeof(double) * (double)SumsPerPolicy + plan.Players.Bytes) + BytesPerRound * Horizon;

    /// <summary>How each policy will be solved. All of them are in memory together, beside the sums.</summary>
    public PlayPlan[] Plans(bool isShard, RunControl run)
    {
        double perRound = (BytesPerPolicyRound + (isShard ? BytesPerShardRound : 0)) * Policies.Length + BytesPerRound;
        double mostRounds = Math.Min(Limits.SimulatedRounds, Limits.SimulatedCurvePoints / Policies.Length);
        var options = Options.Solving with { Horizon = Horizon, Batch = Options.Batch };
        return new Request(Prior, Policies, options, Purpose.Simulation)
        {
            AfterAll = plans => CostOf(plans[0].Options.Horizon!.Value, plans.Cast<PlayPlan>()),
        }.Plans<PlayPlan>(run);

        Cost CostOf(int rounds, IEnumerable<PlayPlan> plans) =>
            new(perRound * rounds + plans.Sum(plan => plan.Players.Bytes), rounds / mostRounds);
    }

    /// <summary>The first trial of a chunk, or the number of trials for the chunk after the last.</summary>
    public int FirstTrial(int chunk) => Math.Min(Options.Trials, chunk * TrialsPerChunk);

    private static void RequireWithin(string what, int value, int most)
    {
        if (value < 1)
            throw BanditInputException.Because($"The {what} must be at least 1, not {value}.");
        if (value > most)
            throw BanditInputException.TooLarge($"The {what} must be from 1 to {most}, not {value}.");
    }
}
