using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;

namespace R2Bandit.Playing;

/// <summary>
/// The ways to play a policy in a simulation. The first three serve any prior, and the rest are faster.
/// </summary>
internal enum PlayerKind
{
    Rule,
    Batch,
    Drawing,
    BetaThompson,
    GaussianThompson,
    JointThompson,
    HorizonIndex,
    BetaPairIds,
    Grid,
    Index,
    TopTwo,
}

/// <summary>Makes the players that a plan has chosen.</summary>
/// <param name="Prior">The belief at the start of each trial.</param>
/// <param name="Kind">The players of the policy, without its guard unless it plays batches.</param>
/// <param name="Thompson">Those of its guard.</param>
/// <param name="Horizon">The rounds of a trial.</param>
/// <param name="Batch">The pulls that are planned together.</param>
/// <param name="Tables">The tables of benefits that the policy keeps for each pair of arms.</param>
internal sealed record PlayerFactory(
    JointBelief Prior, PlayerKind Kind, PlayerKind Thompson, int Horizon, int Batch, int Tables)
{
    /// <summary>Tuned: what an arm's rows of a quadrature grid take, rounded up.</summary>
    private const double GridBytesPerArm = 8000;

    /// <summary>The memory of one thread's players.</summary>
    public double Bytes => Kind != PlayerKind.Grid
        ? 2 * RandomLanes.Count * Prior.Bytes
        : RandomLanes.Count * Prior.ArmCount * (GridBytesPerArm + sizeof(double) * (1.0 + Tables) * Prior.ArmCount);

    /// <summary>Players for one thread, given the policy's allocator.</summary>
    public IPlayers Create(IAllocator allocator, CancellationToken cancellation) =>
        Batch == 1 && allocator is GuardedAllocator guard
            ? new GuardedPlayers(
                guard.Weight, Create(Thompson, guard, cancellation), Create(Kind, guard.Inner, cancellation))
            : Create(Kind, allocator, cancellation);

    private IPlayers Create(PlayerKind kind, IAllocator allocator, CancellationToken cancellation)
    {
        Belief[] arms = [.. Prior.Arms];
        return kind switch
        {
            PlayerKind.Rule => PerLane(() => new Player(Prior, Rule(), Horizon)),
            PlayerKind.Batch => PerLane(() => new BatchPlayer(Prior, Rule(), Batch, Horizon)),
            PlayerKind.Drawing => PerLane(() => new DrawingPlayer(Prior, Horizon)),
            PlayerKind.BetaThompson => new BetaThompsonPlayers(arms),
            PlayerKind.GaussianThompson => new GaussianThompsonPlayers(arms),
            PlayerKind.JointThompson => new JointThompsonPlayers((GaussianBelief)Prior),
            PlayerKind.HorizonIndex =>
                PerLane(() => new HorizonIndexPlayer(arms, ((NearOptimalAllocator)allocator).Index, Horizon)),
            PlayerKind.BetaPairIds => PerLane(() => new BetaPairIdsPlayer(arms, Horizon)),
            PlayerKind.Grid => PerLane(() => new GridPlayer(arms, Rule(), Horizon)),
            PlayerKind.Index => new IndexPlayers(arms, (IndexPolicy)allocator),
            PlayerKind.TopTwo =>
                new TopTwoPlayers(arms, ((TopTwoPolicy)allocator).Weight, Create(Thompson, allocator, cancellation)),
        };

        PolicyRule Rule() => IRuleSource.RuleOf(allocator, arms.Length);

        IPlayers PerLane(Func<Player> create) => new PerLanePlayers(create, cancellation);
    }
}
