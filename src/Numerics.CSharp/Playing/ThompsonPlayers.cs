using System.Runtime.Intrinsics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Playing;

/// <summary>Thompson Sampling in every lane at once: draw a score for each unknown arm, and pull the highest.</summary>
internal abstract class ThompsonPlayers : IPlayers
{
    private readonly int[] bestKnown;
    private readonly LaneArray scores;
    private RandomLanes tieBreaks;

    protected ThompsonPlayers(Belief[] prior)
    {
        BestKnownMean = ArmSet.CountUnknown(prior).BestKnown;
        var all = Enumerable.Range(0, prior.Length);
        Unknown = [.. all.Where(arm => !prior[arm].IsKnown)];
        bestKnown = [.. all.Where(arm => Ties.IsBestKnown(prior[arm], BestKnownMean))];
        scores = new LaneArray(Unknown.Length);
    }

    /// <summary>The indices of the unknown arms.</summary>
    protected int[] Unknown { get; }

    protected double BestKnownMean { get; }

    /// <summary>The best known mean on the scale of the scores, which rise with the mean.</summary>
    protected abstract double KnownScore { get; }

    public void Start(ReadOnlySpan<ulong> keys, int count)
    {
        tieBreaks = RandomLanes.Under(keys, -1);
        Restart(keys);
    }

    [MethodImpl(Lanes.Hot)]
    public Vector512<long> Choose()
    {
        Draw(scores.Span);
        var fallback = bestKnown.Length > 1
            ? AnyBestKnown()
            : Vector512.Create((long)(bestKnown.Length == 1 ? bestKnown[0] : Unknown[0]));
        return Highest(KnownScore, fallback);
    }

    public abstract void Observe(Vector512<long> arms, Vector512<double> rewards);

    protected abstract void Restart(ReadOnlySpan<ulong> keys);

    protected abstract void Draw(Span<Vector512<double>> draws);

    /// <summary>A mask of the lanes that pulled the unknown arm in the given row.</summary>
    [MethodImpl(Lanes.Inline)]
    protected Vector512<double> Pulled(Vector512<long> arms, int row) =>
        Vector512.Equals(arms, Vector512.Create((long)Unknown[row])).AsDouble();

    // Apart from its caller, so that no call forces the running maximum out of its register.
    [MethodImpl(Lanes.Hot)]
    private Vector512<long> Highest(double knownScore, Vector512<long> known)
    {
        var (best, chosen) = (Vector512.Create(knownScore), known);
        var draws = scores.Span;
        for (int row = 0; row < draws.Length; row++)
        {
            var draw = draws[row];
            var better = Vector512.GreaterThan(draw, best).AsInt64();
            chosen = Vector512.ConditionalSelect(better, Vector512.Create((long)Unknown[row]), chosen);
            best = Vector512.MaxNative(draw, best);
        }

        return chosen;
    }

    private Vector512<long> AnyBestKnown()
    {
        var draws = tieBreaks.NextUniform() * bestKnown.Length;
        Span<long> arms = stackalloc long[RandomLanes.Count];
        for (int lane = 0; lane < arms.Length; lane++)
            arms[lane] = bestKnown[Math.Min(bestKnown.Length - 1, (int)draws[lane])];
        return Vector512.Create<long>(arms);
    }
}
