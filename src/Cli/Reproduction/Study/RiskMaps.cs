using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Reproduction.Study;

/// <summary>Each policy's exact regret over the square of two arms' true means, from uniform priors.</summary>
internal static class RiskMaps
{
    /// <summary>Every map is shaded up to this part of the rounds, so that they can be compared.</summary>
    private const double TopShare = 0.05;

    public static Section ThompsonAndR2(PaperRunner runner) =>
        Compute(runner, (Policy.ThompsonSampling, "TS"), (Policy.R2, "R2"));

    public static Section IdsAndGuarded(PaperRunner runner) =>
        Compute(runner, (Policy.Ids, "IDS"), (Policy.Ids.Guarded(0.5), "IDS guarded by a half"));

    private static Section Compute(PaperRunner runner, params (Policy Policy, string Name)[] shown)
    {
        var (means, rounds) = (runner.Sizes.MapMeans, runner.Sizes.MapRounds);
        var maps = Array.ConvertAll(shown, _ =>
            new HeatMap(Palette.Indigo, means, new double[means.Count, means.Count], TopShare * rounds));

        // The priors are equal, so half of the square gives the rest.
        foreach (var (x, y) in maps[0].Cells.Where(cell => cell.X < cell.Y))
        {
            var curves = runner.Exact(
                PaperRunner.Uniform(2), [.. shown.Select(one => one.Policy)], rounds, truth: [means[x], means[y]]);
            foreach (var (map, curve) in maps.Zip(curves))
                map.Values[x, y] = map.Values[y, x] = curve.Total;
        }

        Chart Draw(int at) => new(
            shown[at].Name, new ChartAxis("First arm's true mean", -0.04, 1.04),
            new ChartAxis("Second arm's true mean", -0.04, 1.04), [maps[at]]);
        var figure = new Figure(
            $"Regret at each pair of true means: {shown[0].Name}, and {shown[1].Name}",
            $"Exact, after {rounds} rounds from uniform priors. The outer cells are at {means[0]} and {means[^1]}.",
            Draw(0), Draw(1));
        return new Section(figure, [$"{Worst(0)} {Worst(1)}"]);

        string Worst(int at)
        {
            var (x, y) = maps[at].Cells.MaxBy(cell => maps[at].Values[cell.X, cell.Y]);
            return $"On this grid {shown[at].Name} is worst at {means[x]} and {means[y]}, with a regret of "
                + $"{maps[at].Values[x, y]:0.00}; there {shown[1 - at].Name} has {maps[1 - at].Values[x, y]:0.00}.";
        }
    }
}
