using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Fills the lanes with players that each know of one trial only.</summary>
internal sealed class PerLanePlayers(Func<Player> create, CancellationToken cancellation) : IPlayers
{
    private readonly Player[] players = [.. Enumerable.Range(0, RandomLanes.Count).Select(_ => create())];
    private readonly long[] chosen = new long[RandomLanes.Count];
    private int count;

    public void Start(ReadOnlySpan<ulong> keys, int count)
    {
        this.count = count;
        for (int lane = 0; lane < count; lane++)
            players[lane].Start(keys[lane]);
    }

    public Vector512<long> Choose()
    {
        for (int lane = 0; lane < count; lane++)
        {
            // One choice among a thousand arms can take a noticeable time.
            cancellation.ThrowIfCancellationRequested();
            chosen[lane] = players[lane].Choose();
        }

        return Vector512.Create(chosen);
    }

    public void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        for (int lane = 0; lane < count; lane++)
            players[lane].Observe((int)arms[lane], rewards[lane]);
    }
}
