using System.Runtime.Intrinsics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Top-two Thompson Sampling on independent arms, by drawing the leader and the challenger.</summary>
internal sealed class TopTwoPlayers(Belief[] prior, double weight, IPlayers thompson) : IPlayers
{
    // A stream number that no other player uses under its own key.
    private const int ChallengerStream = -5;

    private readonly IndependentBeliefs[] beliefs =
        [.. Enumerable.Range(0, RandomLanes.Count).Select(_ => new IndependentBeliefs([.. prior]))];

    private readonly RandomStream[] streams = new RandomStream[RandomLanes.Count];
    private readonly long[] chosen = new long[RandomLanes.Count];
    private readonly ChallengerSampler challengers = new(ArmSet.FamilyOf(prior), prior.Length);
    private int count;

    public void Start(ReadOnlySpan<ulong> keys, int count)
    {
        this.count = count;
        thompson.Start(keys, count);
        for (int lane = 0; lane < count; lane++)
        {
            prior.CopyTo(beliefs[lane].Beliefs, 0);
            beliefs[lane].Changed();
            streams[lane] = new RandomStream(RandomStream.Key(keys[lane], ChallengerStream));
        }
    }

    public Vector512<long> Choose()
    {
        thompson.Choose().CopyTo(chosen);
        for (int lane = 0; lane < count; lane++)
        {
            if (streams[lane].NextUniform() > weight)
                chosen[lane] = challengers.Draw(beliefs[lane], (int)chosen[lane], ref streams[lane]);
        }

        return Vector512.Create(chosen);
    }

    public void Observe(Vector512<long> arms, Vector512<double> rewards)
    {
        thompson.Observe(arms, rewards);
        for (int lane = 0; lane < count; lane++)
            beliefs[lane].Observe((int)arms[lane], 1, rewards[lane]);
    }
}
