namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>
/// Joint priors on which R2 and IDS part. In the three without noise, one of n arms pays 1 and the others 0, and
/// further arms help to find that winner.
/// </summary>
internal static class JointModels
{
    private const double LargestClue = 0.01;

    /// <summary>One further arm pays little, but what it pays names the winner.</summary>
    public static JointPrior Revealing(int n) =>
        WithoutNoise(n, Enumerable.Range(0, n).Select(winner => (winner, (double[])[0.5 / (winner + 1)])));

    /// <summary>Each further arm pays the average of a run of 2, 4, 8 or more neighbours.</summary>
    public static JointPrior Pooled(int n)
    {
        int[][] pools =
        [
            .. Enumerable.Range(1, int.Log2(n - 1)).SelectMany(level => Enumerable.Range(0, n).Chunk(1 << level))
                .Where(pool => pool.Length > 1).DistinctBy(pool => (pool[0], pool.Length)),
        ];
        return WithoutNoise(n, Enumerable.Range(0, n).Select(
            winner => (winner, Array.ConvertAll(pools, pool => pool.Contains(winner) ? 1.0 / pool.Length : 0))));
    }

    /// <summary>Two further arms show a number each, and the winner is their sum modulo n.</summary>
    public static JointPrior TwoClues(int n) => WithoutNoise(
        n,
        from first in Enumerable.Range(0, n)
        from second in Enumerable.Range(0, n)
        select ((first + second) % n, (double[])[LargestClue * first / n, LargestClue * second / n]));

    /// <summary>The prices 1, 2 and 3, with the chance of a sale under a steep and a flat demand curve.</summary>
    public static JointPrior Prices(double steep) =>
        JointPrior.FromScenarios([[0.9, 0.4, 0.1], [0.8, 0.6, 0.45]], [steep, 1 - steep], payoffs: [1, 2, 3]);

    public static JointPrior Correlated(double correlation) =>
        JointPrior.FromCorrelation([Belief.FromGaussian(0, 1), Belief.FromGaussian(0, 0.25)], correlation);

    private static JointPrior WithoutNoise(int n, IEnumerable<(int Winner, double[] Further)> scenarios) =>
        JointPrior.FromScenarios(
            [
                .. scenarios.Select(scenario => (double[])
                    [.. Enumerable.Range(0, n).Select(arm => arm == scenario.Winner ? 1 : 0), .. scenario.Further]),
            ],
            rewards: RewardKind.Exact);
}
