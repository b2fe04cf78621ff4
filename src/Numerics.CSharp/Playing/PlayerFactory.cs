using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>Chooses the quickest players that follow a policy.</summary>
internal sealed record PlayerFactory(Belief[] Arms, Policy Policy, int Horizon, int Batch = 1)
{
    /// <summary>Tuned: what an arm's rows of a quadrature grid take, rounded up.</summary>
    private const double GridBytesPerArm = 32_000;

    /// <summary>The memory of one thread's players.</summary>
    public double Bytes => TracksIds ? RandomLanes.Count * Arms.Length * (GridBytesPerArm + 8.0 * Arms.Length) : 0;

    private bool TracksIds => Batch == 1 && Policy.Unguarded == Policy.Ids && ArmSet.CountUnknown(Arms).Unknowns > 1;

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
        : TracksIds && Arms.Length > 2 ? new GridIdsPlayer(Arms)
        : TracksIds && Arms[0].Kind == BeliefKind.Beta ? new BetaPairIdsPlayer(Arms)
        : new AllocatorPlayer(Arms, allocator);
}
