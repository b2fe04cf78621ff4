using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>Chooses the quickest players that follow a policy.</summary>
internal sealed record PlayerFactory(Belief[] Arms, Policy Policy, int Horizon, int Batch = 1)
{
    /// <summary>Tuned: what an arm's rows of a quadrature grid take, rounded up.</summary>
    private const double GridBytesPerArm = 8000;

    /// <summary>The memory of one thread's players.</summary>
    public double Bytes =>
        KeepsGrid ? RandomLanes.Count * Arms.Length * (GridBytesPerArm + PairBytes * Arms.Length) : 0;

    private bool TracksIds => Batch == 1 && Policy.Unguarded == Policy.Ids && ArmSet.CountUnknown(Arms).Unknowns > 1;

    private bool KeepsGrid => TracksIds || (Batch == 1 && Policy.IsGuided && ArmSet.CountUnknown(Arms).Unknowns > 1);

    /// <summary>For each pair of arms: a covariance, and a benefit from each table of a guided policy.</summary>
    private double PairBytes => sizeof(double) * (Policy.IsGuided ? 2 + Math.Min(Policy.Steps, 3) : 1);

    /// <summary>Players for one thread, given the policy's allocator.</summary>
    public IPlayers Create(IAllocator allocator, CancellationToken cancellation)
    {
        if (Batch == 1 && allocator is GuardedAllocator guard)
            return new GuardedPlayers(guard.Weight, Thompson(), Create(guard.Inner, cancellation));
        return Batch == 1 && Policy == Policy.ThompsonSampling
            ? Thompson()
            : new PerLanePlayers(() => InOneLane(allocator), cancellation);
    }

    private IPlayers Thompson() => ArmSet.FamilyOf(Arms) switch
    {
        BeliefKind.Beta => new BetaThompsonPlayers(Arms),
        BeliefKind.Gaussian or BeliefKind.Known => new GaussianThompsonPlayers(Arms),
    };

    private Player InOneLane(IAllocator allocator) =>
        Batch > 1 ? new BatchPlayer(Arms, allocator, Batch, Horizon)
        : allocator is NearOptimalAllocator near ? new HorizonIndexPlayer(Arms, near.Index, Horizon)
        : TracksIds && Arms is [{ Kind: BeliefKind.Beta }, _] ? new BetaPairIdsPlayer(Arms)
        : KeepsGrid && (Arms.Length > 2 || !TracksIds) && allocator is IReadsPosterior reader
            ? new GridPlayer(Arms, reader.NewRule(Arms.Length))
        : new AllocatorPlayer(Arms, allocator);
}
