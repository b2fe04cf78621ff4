using R2Bandit.Mathematics;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// One Beta arm as a Markov chain: on each rung some numbers of wins, and the weights that lead to the next rung.
/// While a step's outcomes are few, every one is a node and the chain is the exact lattice. Later the nodes are
/// about one deviation of a step apart.
/// </summary>
/// <remarks>
/// Value comes from the futures in which the arms turn out to be close. So the nodes cover, and the weights are
/// fitted to, the wins that are likely if both arms have one rate: those of the two priors pooled. That keeps the
/// relative error small however unlikely a tie is. A "win" here is the outcome that is rarer in the pool.
/// </remarks>
internal sealed class BetaChain
{
    // Derived, in deviations of a step: a Gaussian sampled this densely sums to within 1e-6.
    private const double NodeSpacing = 1.2;

    // Tuned: the part of the nodes' range, in log chance, that is clear of its edges; and a cap on a weight's
    // logarithm, which binds only at those edges.
    private const double WellInside = 0.7, LargestLogWeight = 50;

    private readonly (double Wins, double Losses) own;
    private readonly (double Wins, double Losses) rival;
    private readonly double rarity;
    private readonly double[][] wins;

    /// <summary>Outcomes less likely than exp(−rarity) under a tie are left out.</summary>
    public BetaChain(Belief arm, Belief other, Rungs rungs, double rarity)
    {
        this.rarity = rarity;
        (Rungs, Mirrored) = (rungs, arm.Alpha + other.Alpha > arm.Beta + other.Beta);
        (own, rival) = (Oriented(arm.Alpha, arm.Beta), Oriented(other.Alpha, other.Beta));
        wins = [[0], .. Enumerable.Range(1, rungs.Top).Select(Nodes)];
        Positions =
            [.. wins.Select((nodes, rung) => Array.ConvertAll(nodes, won => (own.Wins + won) / rungs.Count(rung)))];
    }

    public Rungs Rungs { get; }

    /// <summary>Whether the chain counts failures, so that its positions are one minus the means.</summary>
    public bool Mirrored { get; }

    /// <summary>The rate of the counted outcome at each node of each rung, rising.</summary>
    public double[][] Positions { get; }

    /// <summary>Whether a belief follows from the prior by wins that lie well inside the nodes.</summary>
    public bool Holds(in Belief arm)
    {
        double pulls = arm.Count - Rungs.Start, won = Counted(arm) - own.Wins;
        var (low, high) = Pooled(Math.Max(pulls, 0)).Range(WellInside * rarity);
        return pulls > -0.5 && won > low - 0.5 && won < high + 0.5;
    }

    /// <summary>The two rungs below the top that are nearest to a belief, and where its mean lies on each.</summary>
    public (Neighbor Below, Neighbor Above) Around(in Belief arm)
    {
        var (rung, fraction) = Rungs.Locate(arm.Count);
        double position = Counted(arm) / arm.Count;
        int above = Math.Min(rung + 1, Rungs.Top - 1);
        return (
            new(rung, 1 - fraction, GridPosition.Among(Positions[rung], position)),
            new(above, fraction, GridPosition.Among(Positions[above], position)));
    }

    public (double Alpha, double Beta) Shapes(int rung, int node) =>
        Oriented(own.Wins + wins[rung][node], own.Losses + (Rungs.Pulls[rung] - wins[rung][node]));

    /// <summary>The weights that take an expectation from the next rung back to this one.</summary>
    public Transition Step(int rung)
    {
        double[] nextTies = Array.ConvertAll(wins[rung + 1], won => LogTie(rung + 1, won));
        return new Transition([.. wins[rung].Select(won => Row(rung, won, nextTies))]);
    }

    /// <summary>Reweights sampled chances by a quadratic, to the step's exact mean and variance.</summary>
    private static void MatchMoments(double[] chances, double[] offsets, double variance)
    {
        double mean = Moment(x => x), spread = Moment(x => (x - mean) * (x - mean));

        // A row that the edge of the nodes cuts short cannot have the right moments, and hardly matters.
        if (mean * mean > 0.01 * variance)
            return;
        double lean = Moment(x => Math.Pow(x - mean, 3)) / spread;
        double bend = (variance + mean * mean + lean * mean - spread) / Moment(x => Quadratic(x) * Quadratic(x));
        for (int node = 0; node < chances.Length; node++)
            chances[node] *= Math.Max(0, 1 - mean / spread * (offsets[node] - mean) + bend * Quadratic(offsets[node]));

        double Quadratic(double x) => (x - mean) * (x - mean - lean) - spread;

        double Moment(Func<double, double> of)
        {
            double sum = 0;
            for (int node = 0; node < chances.Length; node++)
                sum += chances[node] * of(offsets[node]);
            return sum;
        }
    }

    private (double, double) Oriented(double first, double second) => Mirrored ? (second, first) : (first, second);

    private double Counted(in Belief arm) => Mirrored ? arm.Beta : arm.Alpha;

    private BetaBinomial Pooled(double pulls) => new(own.Wins + rival.Wins, own.Losses + rival.Losses, pulls);

    private double[] Nodes(int rung)
    {
        double pulls = Rungs.Pulls[rung], count = Rungs.Count(rung);
        var (low, high) = Pooled(pulls).Range(rarity);
        var nodes = new List<double>();
        for (double won = low; won <= high;)
        {
            nodes.Add(won);
            double rate = (own.Wins + won) / count;
            double pooled = (own.Wins + rival.Wins + won) / (count + rival.Wins + rival.Losses);
            double variance = Rungs.Step(rung - 1) * Math.Min(rate * (1 - rate), pooled * (1 - pooled));
            won += Math.Max(1, Math.Floor(NodeSpacing * Math.Sqrt(Math.Max(variance, 0))));
        }

        return [.. nodes];
    }

    /// <summary>The overlap with the other arm's prior: the likelihood of a tie, and a martingale.</summary>
    private double LogTie(int rung, double won) =>
        Overlap.Log(own.Wins + won, own.Losses + (Rungs.Pulls[rung] - won), rival.Wins, rival.Losses);

    private (int First, double[] Weights) Row(int rung, double won, double[] nextTies)
    {
        double[] next = wins[rung + 1];
        var step = new BetaBinomial(
            own.Wins + rival.Wins + won, own.Losses + rival.Losses + (Rungs.Pulls[rung] - won), Rungs.Step(rung));
        var (low, high) = step.Range(rarity);
        int first = Array.FindIndex(next, node => node >= won + low);
        int last = Array.FindLastIndex(next, node => node <= won + high);
        if (first < 0 || last < first)
            return (0, []);

        double[] weights = new double[last - first + 1], offsets = new double[weights.Length];
        for (int node = first; node <= last; node++)
        {
            var (below, above) = (Math.Max(node - 1, 0), Math.Min(node + 1, next.Length - 1));
            double width = above > below ? (next[above] - next[below]) / (above - below) : 1;
            weights[node - first] = width * Math.Exp(step.LogChance(next[node] - won));
            offsets[node - first] = next[node] - won - step.Mean;
        }

        // What falls off the edge of the nodes is spread over the rest, unless that is most of it.
        double kept = weights.Sum();
        Series.Scaled(1 / Math.Max(kept, 0.5), weights);
        if (kept > 0.5 && weights.Length > 4 && next[last] - next[first] > last - first)
            MatchMoments(weights, offsets, step.Variance);

        // From the chances given a tie back to the plain ones.
        double tie = LogTie(rung, won);
        for (int node = first; node <= last; node++)
            weights[node - first] *= Math.Exp(Math.Min(tie - nextTies[node], LargestLogWeight));
        return (first, weights);
    }
}

/// <summary>A rung near a belief, its weight in an interpolation, and the belief's place among its nodes.</summary>
internal readonly record struct Neighbor(int Rung, double Weight, GridPosition Node);
