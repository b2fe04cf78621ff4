using R2Bandit.Cli.Output.Charts;

namespace R2Bandit.Cli.Reproduction.Paper;

/// <summary>Figure 8: minimising (c − a·q)² + b·q along the lower convex envelope of three points.</summary>
internal static class EnvelopeFigure
{
    private const double Best = 4;

    private static readonly double[] Rewards = [1, 2, 3];

    public static Section Compute()
    {
        var left = new Example("envelope-edge", [1, 2, 5], [0, 0.5, 0.5]);
        var right = new Example("envelope-vertex", [1, 5, 2], [0, 0, 1]);
        var figure = new Figure(
            "A minimiser mixes at most two arms",
            $"Arm k is the point (a, b), with a = {Claim.Show(Rewards)}, and h is the points' lower convex envelope. "
            + $"Minimising (c − x)² + h(x) with c = {Best} gives the allocation q that minimises (c − a·q)² + b·q.",
            left.Draw(), right.Draw());
        string finding = $"The minimisers are q = {Claim.Show(left.Shares)} and q = {Claim.Show(right.Shares)}.";
        return new Section(figure, [finding]) { Claims = [left.ToClaim(), right.ToClaim()] };
    }

    private sealed class Example(string name, double[] costs, double[] inPaper)
    {
        public IReadOnlyList<double> Shares { get; } = OnlineForm.Minimize(Best, Rewards, costs);

        public Claim ToClaim() => new(
            name, $"The minimiser q for b = {Claim.Show(costs)}", inPaper, Shares, 1e-9,
            "The figures are exact; this allows for rounding.");

        public Chart Draw()
        {
            double[] x = [.. Enumerable.Range(0, 81).Select(step => 1 + (step / 40.0))];
            double reward = Rewards.Zip(Shares, (a, share) => a * share).Sum();
            var (envelope, objective) = (Palette.Indigo, Palette.Amber);
            return new Chart(
                $"b = {Claim.Show(costs)}: q = {Claim.Show(Shares)}",
                new ChartAxis("Expected reward x", 0.7, 3.45),
                new ChartAxis("Cost", 0, 11),
                [
                    new Curve("Envelope h", envelope, x, Array.ConvertAll(x, Lowest)),
                    new Curve("Objective", objective, x, Array.ConvertAll(x, Objective)),
                    new Dots("Arms", Palette.Ink, Rewards, costs),
                    new Rule("Minimiser", X: reward),
                    new Dots("Minimum", objective, [reward], [Objective(reward)]) { InLegend = false },
                    new Note("arm 1", Rewards[0], costs[0], Side.Above),
                    new Note("arm 2", Rewards[1], costs[1], Side.Below),
                    new Note("arm 3", Rewards[2], costs[2], Side.Right),
                ]);
        }

        private double Objective(double x) => ((Best - x) * (Best - x)) + Lowest(x);

        /// <summary>The lower of the path through all three points and the chord past the middle one.</summary>
        private double Lowest(double x) => Math.Min(x <= Rewards[1] ? Chord(0, 1, x) : Chord(1, 2, x), Chord(0, 2, x));

        private double Chord(int from, int to, double x) =>
            double.Lerp(costs[from], costs[to], (x - Rewards[from]) / (Rewards[to] - Rewards[from]));
    }
}
