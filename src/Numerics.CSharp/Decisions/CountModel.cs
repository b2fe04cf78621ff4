using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>Rewards that count events, under Gamma priors. A total may be more than its trials.</summary>
internal sealed class CountModel : RewardModel
{
    // Overdispersion gets a note if chance is this unlikely to explain it, and it widens an interval by 5% or more.
    private const double Level = 0.003, NotableDispersion = 1.1;

    private readonly IReadOnlyList<ArmData> arms;

    public CountModel(IReadOnlyList<ArmData> arms, Belief?[] priors)
    {
        this.arms = arms;
        if (Array.IndexOf(priors, null) is var missing and >= 0)
        {
            throw new BanditInputException(
                $"Counts have no flat prior, and arm '{arms[missing].Name}' has none. Give each a Gamma prior.");
        }

        if (arms.FirstOrDefault(arm => arm.Cells(byPeriod: true).Any(cell => cell.Data.Sum < 0)) is { } negative)
        {
            throw new BanditInputException(
                $"A Gamma prior is for counts, but arm '{negative.Name}' has a negative total. Use a prior such as "
                + "normal:0,sd=10, or none.");
        }
    }

    public override Func<ArmData, double> KnownVariance => arm => (arm.Sum + 0.5) / arm.Trials;

    public override Evidence Total(ArmData arm) => new(arm.Trials, arm.Mean);

    public override PeriodFit Fit(PeriodTable table, CancellationToken stop) => new RateFit(table, Link.Log, stop);

    public override Belief Posterior(ArmData arm, Evidence? evidence, Belief? prior)
    {
        var (trials, total) = evidence is { } worth ? (worth.Trials, worth.Trials * worth.Mean) : (arm.Trials, arm.Sum);
        // A mean times its trials misses a whole total by rounding.
        total = Math.Abs(total - Math.Round(total)) <= 1e-11 * total ? Math.Round(total) : total;
        var (shape, rate) = (prior!.Value.Alpha + total, prior.Value.Count + trials);
        return new Belief(BeliefKind.Gamma, shape, rate, 0, (long)Math.Ceiling(trials), total);
    }

    /// <summary>Fisher's index of dispersion, within cells, so that a moving base rate does not count.</summary>
    public override void Explain(PeriodFit? fit, List<string> notes)
    {
        ArmData[] cells = [.. arms.SelectMany(arm => arm.Cells(byPeriod: true), (_, cell) => cell.Data)];
        cells = Array.FindAll(cells, cell => cell is { Values: > 1, Mean: > 0 });
        double index = cells.Sum(cell => cell.SumOfSquares / cell.Mean), freedom = cells.Sum(cell => cell.Values - 1.0);
        if (index > NotableDispersion * freedom && SamplingLaws.ChiSquaredTail(index, freedom) < Level)
        {
            notes.Add(
                Invariant($"The counts are overdispersed: they vary {index / freedom:N1} times as much as Poisson ")
                + "counts do, so the results are too confident. Without a Gamma prior, their own spread is used.");
        }
    }
}
