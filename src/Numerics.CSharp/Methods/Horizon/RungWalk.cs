using R2Bandit.Methods.Ladders;

namespace R2Bandit.Methods.Horizon;

/// <summary>The order in which pairs of rungs are solved: each after the two that lie one rung above it.</summary>
internal static class RungWalk
{
    /// <summary>Solves a pair of rungs from each arm's next pair, which is null on that arm's top rung.</summary>
    public delegate T Step<T>(int rung1, int rung2, T? next1, T? next2)
        where T : class;

    /// <summary>Returns the prior's pair. Pairs with the same sum run in parallel, and two sums are kept.</summary>
    public static T Down<T>(Rungs first, Rungs second, RunControl run, Step<T> solve)
        where T : class
    {
        var above = new T?[first.Top + 2];
        int last = first.Top + second.Top;
        for (int sum = last; sum >= 0; sum--)
        {
            var solved = new T?[above.Length];
            int low = Math.Max(0, sum - second.Top);
            run.For(Math.Min(sum, first.Top) - low + 1, index =>
            {
                int rung = low + index;
                solved[rung] = solve(rung, sum - rung, above[rung + 1], above[rung]);
            });
            above = solved;
            run.Checkpoint(1 - sum / (last + 1.0));
        }

        return above[0]!;
    }
}
