using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Information-directed sampling with another measure of information.</summary>
internal class InformationDirectedPolicy(string name, PolicyRule? information, PolicyTraits traits)
    : PolicyDefinition(name, traits)
{
    public override object Meaning => (Name, information);

    public override PosteriorDetail Reads(int arms) =>
        Has(PolicyTraits.ReadsPosterior) ? PosteriorDetail.Overlaps : PosteriorDetail.Regrets;

    public override PolicyRule NewRule(int arms)
    {
        double[] gains = new double[arms];
        return (now, shares) =>
        {
            gains.AsSpan().Clear();
            WriteInformation(now, gains);
            foreach (double gain in gains)
            {
                if (gain is not (>= 0 and < double.PositiveInfinity))
                {
                    throw new BanditInputException(
                        $"Policy '{Name}' gave the information {Allocations.Listed(gains)} at the belief {now}. "
                        + "Information must be a finite number that is at least 0.");
                }
            }

            Minimizer.Ratio(now.Belief.Summarize(PosteriorDetail.Regrets).Regrets, gains, 2, shares);
        };
    }

    /// <summary>A policy that overrides this needs no rule.</summary>
    protected virtual void WriteInformation(Situation now, Span<double> gains) => information!(now, gains);
}
