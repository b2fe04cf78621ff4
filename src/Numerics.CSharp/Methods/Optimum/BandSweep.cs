using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Optimum;

/// <summary>
/// The known-horizon optimum of two Beta arms. Rows run along the arm with more pulls, which splits the lattice into
/// two halves that meet where the pulls are equal; equal priors make the halves the same, and one is computed.
/// Blocks are grouped in square tiles that stay in cache, and the tiles of one diagonal run in parallel.
/// </summary>
/// <param name="priors">The two arms.</param>
/// <param name="horizon">The number of rounds.</param>
/// <param name="negligible">An option value up to this is dropped, which costs at most as much in each round.</param>
/// <param name="run">Threads, progress and cancellation.</param>
internal sealed class BandSweep(Belief[] priors, int horizon, double negligible, RunControl run) : IVectorJob<double>
{
    private const int TileSide = 16;

    private readonly int halves = Halves(priors);
    private readonly BandBlock[,][] blocks = new BandBlock[horizon / 2 + 1, horizon][];
    private readonly int[,] readers = new int[horizon / 2 + 1, horizon];

    /// <summary>The choices at every belief, or else at the prior alone.</summary>
    public required bool KeepsAllChoices { get; init; }

    public BandChoices Choices { get; } = new(priors, horizon, Halves(priors));

    /// <summary>The peak memory, tuned to measurements and rounded up: bands are about √horizon wide.</summary>
    public static double Bytes(Belief[] priors, int horizon) =>
        Halves(priors) * (7 * Math.Sqrt(horizon) + 60) * horizon * horizon;

    public static int Halves(Belief[] priors) => Ties.AreTwins(priors[0], priors[1]) ? 1 : 2;

    /// <summary>Returns the option value at the prior.</summary>
    public double Run<T>()
        where T : struct, ILanes<T>
    {
        using var memory = new BandMemory(horizon);
        BandArm[] arms = [.. priors[..halves].Select(prior => new BandArm(prior, horizon))];
        BandStep<T>[] steps =
            [.. arms.Select((arm, half) => new BandStep<T>(arm, arms[^(half + 1)], negligible, memory))];
        int last = (horizon - 1) / TileSide;
        for (int diagonal = last; diagonal >= 0; diagonal--)
        {
            run.Checkpoint(1 - Math.Pow((diagonal + 1.0) / (last + 1), 3.5));
            // The tiles nearest to equal pulls are the largest, so they start first.
            run.For(diagonal / 2 + 1, tile => Sweep(steps, diagonal / 2 - tile, (diagonal + 1) / 2 + tile));
        }

        return blocks[0, 0][0].At(0, 0);
    }

    private void Sweep<T>(BandStep<T>[] steps, int tileRow, int tileColumn)
        where T : struct, ILanes<T>
    {
        for (int few = (tileRow + 1) * TileSide - 1; few >= tileRow * TileSide; few--)
        {
            int most = Math.Min((tileColumn + 1) * TileSide, horizon - few) - 1;
            for (int many = most; many >= Math.Max(few, tileColumn * TileSide); many--)
            {
                blocks[few, many] = [.. steps.Select((step, half) => Compute(step, half, few, many))];
                readers[few, many] = (few > 0 ? 1 : 0) + (many > few ? 1 : 0);
                FinishReading(few + 1, many);
                FinishReading(few, many + 1);
            }
        }
    }

    private BandBlock Compute<T>(BandStep<T> step, int half, int few, int many)
        where T : struct, ILanes<T>
    {
        int rounds = horizon - few - many;
        var below = rounds == 1 ? step.Empty(few + 2)
            : few == many ? blocks[few, many + 1][^(half + 1)].Transposed(many + 2)
            : blocks[few + 1, many][half];
        var beside = rounds == 1 ? below : blocks[few, many + 1][half];
        var choices = KeepsAllChoices || many == 0 ? Choices.Add(half, few, many) : [];
        var block = step.Compute(few, many, rounds, below, beside, choices);
        if (rounds == 1 || few == many)
            below.Release();
        return block;
    }

    private void FinishReading(int few, int many)
    {
        if (few > many || few + many == horizon || Interlocked.Decrement(ref readers[few, many]) > 0)
            return;
        Array.ForEach(blocks[few, many], block => block.Release());
        blocks[few, many] = [];
    }
}
