using R2Bandit.Evaluators;

namespace R2Bandit;

/// <summary>Compares policies by Monte Carlo, for any arms.</summary>
/// <remarks>
/// In each trial every policy faces the same true means, and the same reward from the n-th pull of each arm. A
/// policy's curve depends neither on the other policies nor on the number of threads or shares.
/// </remarks>
public static class Simulator
{
    /// <summary>Plays every policy in every trial.</summary>
    /// <exception cref="BanditInputException">An input is invalid or over a limit.</exception>
    public static SimulationResult Run(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SimulationOptions options, RunControl? run = null)
    {
        var setup = new SimulationSetup(arms, policies, options);
        run ??= RunControl.Default;
        return Summarize(setup, ChunkScheduler.Play(setup, setup.Plans(isShard: false, run), 0, setup.Chunks, run));
    }

    /// <summary>Plays one of several shares of the trials, and returns bytes to send to <see cref="Merge"/>.</summary>
    /// <param name="arms">The prior.</param>
    /// <param name="policies">The policies.</param>
    /// <param name="options">The options of the whole simulation, the same for every share.</param>
    /// <param name="share">Which share to play, from 0 to shares − 1.</param>
    /// <param name="shares">The number of shares.</param>
    /// <param name="run">Threads, progress through this share, and cancellation.</param>
    /// <exception cref="BanditInputException">An input is invalid or over a limit.</exception>
    public static byte[] RunShare(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SimulationOptions options, int share, int shares,
        RunControl? run = null)
    {
        var setup = new SimulationSetup(arms, policies, options);
        if (share < 0 || share >= shares)
            throw BanditInputException.Because($"There is no share {share} among {shares}: they count from 0.");
        var (first, end) = ((int)((long)setup.Chunks * share / shares), (int)(setup.Chunks * (share + 1L) / shares));
        run ??= RunControl.Default;
        var sums = ChunkScheduler.Play(setup, setup.Plans(isShard: true, run), first, end, run);
        return new Shard(share, shares, sums).ToBytes(setup);
    }

    /// <summary>Joins all the shares, in any order, into bit for bit the result of <see cref="Run"/>.</summary>
    /// <remarks>The shares are read one at a time, so they need not all be in memory.</remarks>
    /// <exception cref="BanditInputException">A share is missing, repeated, or of another simulation.</exception>
    public static SimulationResult Merge(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SimulationOptions options,
        IEnumerable<byte[]> shares)
    {
        ArgumentNullException.ThrowIfNull(shares);
        var setup = new SimulationSetup(arms, policies, options);
        return Summarize(setup, Shard.Join(shares.Select(bytes => Shard.FromBytes(setup, bytes))));
    }

    private static SimulationResult Summarize(SimulationSetup setup, TrialSums[] totals) => new(
        setup.Horizon,
        setup.Options.Trials,
        setup.Options.Seed,
        [.. totals.Zip(setup.Policies, (total, policy) => total.Summarize(policy))]);
}
