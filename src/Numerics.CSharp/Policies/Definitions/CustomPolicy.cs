using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>A caller's rule, held to its promise: a wrong answer is an error that names the belief.</summary>
internal class CustomPolicy(string name, PolicyRule? rule, PolicyTraits traits) : PolicyDefinition(name, traits)
{
    public override object Meaning => (Name, rule);

    public override PolicyRule NewRule(int arms) => Checked(rule!);

    protected PolicyRule Checked(PolicyRule inner) => (now, shares) =>
    {
        shares.Clear();
        inner(now, shares);
        if (!Allocations.IsValid(shares))
        {
            throw new BanditInputException(
                $"Policy '{Name}' gave the shares {Allocations.Listed(shares)} at the belief {now}. "
                + "Shares must be at least 0 and sum to 1.");
        }
    };
}

/// <summary>
/// A caller's allocator. It declares no traits, so it is tested for the one that would void its value.
/// </summary>
internal sealed class AllocatorPolicy(string name, IAllocator allocator)
    : CustomPolicy(name, null, PolicyTraits.ReadsPulls)
{
    public override object Meaning => (Name, allocator);

    public override PosteriorDetail Reads(int arms) => IRuleSource.ReadBy(allocator, arms);

    public override PolicyRule NewRule(int arms) => Checked(IRuleSource.RuleOf(allocator, arms));

    /// <summary>
    /// A value takes it that pulling a known arm changes nothing. So each arm in turn is made known, at the prior and
    /// after a few pulls, and the allocator is asked before and after more pulls of that arm.
    /// </summary>
    public override bool DependsOnRound(JointBelief prior)
    {
        const int MostArmsTried = 4;
        Belief[] arms = [.. prior.Arms];
        return base.DependsOnRound(prior)
            || ((long[])[0, 1, 8]).Any(pulls => Enumerable.Range(0, Math.Min(arms.Length, MostArmsTried)).Any(known =>
            ChangesWithPulls(Array.ConvertAll(arms, arm => AtItsMean(arm, pulls)), known)));
    }

    private static Belief AtItsMean(Belief arm, long pulls) =>
        arm.Observe(pulls, arm.Family.Rewards.AreCounts ? Math.Round(pulls * arm.Mean) : pulls * arm.Mean);

    private bool ChangesWithPulls(Belief[] arms, int known)
    {
        arms[known] = arms[known].AsKnown();
        try
        {
            double[] before = SharesAfter(0);
            return ((long[])[1, 30, 1000, 1_000_000]).Any(pulls =>
                SharesAfter(pulls).Zip(before).Any(pair => !Ties.Tied(pair.First, pair.Second)));
        }
        catch (BanditInputException)
        {
            // A solved policy answers only on its own lattice. Any real fault shows again when it is solved.
            return false;
        }

        double[] SharesAfter(long pulls)
        {
            double[] shares = new double[arms.Length];
            Allocate([.. arms[..known], AtItsMean(arms[known], pulls), .. arms[(known + 1)..]], shares);
            return shares;
        }
    }
}
