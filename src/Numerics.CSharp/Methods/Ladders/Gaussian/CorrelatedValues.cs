using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods.Ladders;

/// <summary>
/// R2 or an improved policy for two correlated Gaussian arms, at any later belief. No scale-free limit applies until
/// the correlation has faded, so the benefits are kept on every pair of rungs.
/// </summary>
internal sealed class CorrelatedValues : IRuleSource
{
    // Tuned, as for independent arms.
    private const double Spacing = 0.08, SinglePulls = 24;

    private readonly GaussianBelief prior;
    private readonly GapGrid grid;
    private readonly GaussianChain[] chains;
    private readonly ValueAndBenefits32[][] table;

    public CorrelatedValues(GaussianBelief prior, Policy policy, SolveOptions options, RunControl run)
    {
        var stages = new Stages([policy]);
        var (guide, coupling) = (stages.Through(stages.Guide(policy)), Coupling.Of(prior));
        var ladder = new GaussianLadder(prior.Alone(0), prior.Alone(1), guide, coupling);
        double spacing = Refinement.TableFineness(options.Tolerance) * Spacing;
        (this.prior, grid) = (prior, GapGrid.For(spacing, 0));
        chains = [ladder.Chain(0, spacing, SinglePulls), ladder.Chain(1, spacing, SinglePulls)];
        table = [.. chains[0].Rungs.Pulls.Select(_ => new ValueAndBenefits32[(chains[1].Rungs.Top + 1) * grid.Count])];
        var sweep = new GaussianSweep(chains[0], chains[1], grid, guide, spacing) { Coupling = coupling };
        sweep.Run(run, (rung1, rung2) => Record(sweep, guide.Count - 1, rung1, rung2));
    }

    /// <summary>Tuned: the table stays under this.</summary>
    public static Cost Cost => new(2e8, 0, 2e8);

    public PosteriorDetail Reads(int arms) => PosteriorDetail.Regrets;

    public PolicyRule NewRule(int arms) => (now, shares) =>
    {
        var belief = (GaussianBelief)now.Belief;
        double[] regrets = belief.Summarize(PosteriorDetail.Regrets).Regrets;
        var found = (regrets[0] * regrets[1] * Normalized(belief)).EvenForTwins(now.Arms[0], now.Arms[1]);
        Minimizer.Penalized(regrets, [found.Benefit1, found.Benefit2], 2, shares);
    };

    /// <summary>The benefits in units of the regret product.</summary>
    private ValueAndBenefits Normalized(GaussianBelief belief)
    {
        double Count(int arm) => chains[arm].Rungs.Start + (belief.Seen(arm).Pulls - prior.Seen(arm).Pulls);
        var (one, two) = (chains[0].Rungs.Locate(Count(0)), chains[1].Rungs.Locate(Count(1)));
        var gap =
            grid.Locate((belief.Means[0] - belief.Means[1]) / Math.Sqrt(belief.GapVariance(0, 1) + double.Epsilon));
        ValueAndBenefits sum = default;
        for (int corner = 0; corner < 4; corner++)
        {
            var row = table[one.Index + corner / 2];
            sum += one.Weight(corner / 2) * two.Weight(corner % 2)
                * ValueAndBenefits32.Between(row, (two.Index + corner % 2) * grid.Count, gap);
        }

        return LargeCountTable.InBenefitUnits(sum, chains[0].Noise / Count(0), chains[1].Noise / Count(1));
    }

    private void Record(GaussianSweep sweep, int stage, int rung1, int rung2)
    {
        var (variance1, variance2) = (chains[0].Variance(rung1), chains[1].Variance(rung2));
        double variance = sweep.Gap<Lanes128>(variance1, variance2).Variance[0];
        var units = LargeCountTable.InBenefitUnits(variance * new ValueAndBenefits(1, 1, 1), variance1, variance2);
        for (int node = 0; node < grid.Count; node++)
        {
            var found = grid.Density[node] / grid.Posteriors[node].RegretProduct * sweep.Read(stage, rung1, node);
            table[rung1][rung2 * grid.Count + node] =
                new(0, found.Benefit1 / units.Benefit1, found.Benefit2 / units.Benefit2);
        }
    }
}
