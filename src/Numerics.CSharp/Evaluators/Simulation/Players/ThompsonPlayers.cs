using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>Thompson Sampling in every lane at once: draw a score for each unknown arm, and pull the highest.</summary>
internal abstract class ThompsonPlayers : IPlayers
{
    private readonly int[] bestKnown;
    private readonly Vector512<double>[] scores;
    private RandomLanes tieBreaks;

    protected ThompsonPlayers(Belief[] prior)
    {
        BestKnownMean = ClosedForms.Census(prior).BestKnown;
        var all = Enumerable.Range(0, prior.Length);
        Unknown = [.. all.Where(arm => !prior[arm].IsKnown)];
        bestKnown = [.. all.Where(arm => prior[arm].IsKnown && prior[arm].Mean == BestKnownMean)];
        scores = new Vector512<double>[Unknown.Length];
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
        Draw(scores);
        var best = Vector512.Create(KnownScore);
        var chosen = bestKnown.Length > 1
            ? AnyBestKnown()
            : Vector512.Create((long)(bestKnown.Length == 1 ? bestKnown[0] : Unknown[0]));
        for (int row = 0; row < scores.Length; row++)
        {
            var better = Vector512.GreaterThan(scores[row], best).AsInt64();
            chosen = Vector512.ConditionalSelect(better, Vector512.Create((long)Unknown[row]), chosen);
            best = Vector512.MaxNative(scores[row], best);
        }

        return chosen;
    }

    public abstract void Observe(Vector512<long> arms, Vector512<double> rewards);

    protected abstract void Restart(ReadOnlySpan<ulong> keys);

    protected abstract void Draw(Span<Vector512<double>> draws);

    /// <summary>A mask of the lanes that pulled the unknown arm in the given row.</summary>
    [MethodImpl(Lanes.Inline)]
    protected Vector512<double> Pulled(Vector512<long> arms, int row) =>
        Vector512.Equals(arms, Vector512.Create((long)Unknown[row])).AsDouble();

    private Vector512<long> AnyBestKnown()
    {
        var draws = tieBreaks.NextUniform() * bestKnown.Length;
        Span<long> arms = stackalloc long[RandomLanes.Count];
        for (int lane = 0; lane < arms.Length; lane++)
            arms[lane] = bestKnown[Math.Min(bestKnown.Length - 1, (int)draws[lane])];
        return Vector512.Create<long>(arms);
    }
}
