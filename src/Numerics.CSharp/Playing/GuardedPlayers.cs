using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Follows Thompson Sampling in a random part of the rounds. Both policies see every reward.</summary>
internal sealed class GuardedPlayers(double weight, IPlayers thompson, IPlayers inner) : IPlayers
{
    // Stream numbers that no player uses under its own key.
    private const int CoinStream = -2, ThompsonStream = -3;

    private RandomLanes coins;

    public void Start(ReadOnlySpan<ulong> keys, int count)
    {
        Span<ulong> thompsonKeys = stackalloc ulong[RandomLanes.Count];
        RandomLanes.Under(keys, ThompsonStream).States.CopyTo(thompsonKeys);
        coins = RandomLanes.Under(keys, CoinStream);
        thompson.Start(thompsonKeys, count);
        inner.Start(keys, count);
    }

    public Vector512<long> Choose() => Vector512.ConditionalSelect(
        Vector512.LessThan(coins.NextUniform(), Vector512.Create(weight)).AsInt64(), thompson.Choose(), inner.Choose());

    public void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        thompson.Observe(arms, rewards);
        inner.Observe(arms, rewards);
    }
}
