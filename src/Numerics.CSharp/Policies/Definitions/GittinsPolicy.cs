using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Pulls the arm with the highest Gittins index. Ties are split evenly.</summary>
internal sealed class GittinsPolicy(double discount)
    : PolicyDefinition(FormattableString.Invariant($"gittins:{discount}"), PolicyTraits.None)
{
    private readonly BetaGittins beta = discount is > 0 and < 1
        ? new(discount)
        : throw BanditInputException.Because(
            $"The discount in 'gittins:{discount}' must be above 0 and below 1, as in gittins:0.9.");

    private readonly GaussianGittins gaussian = new(discount);
    private readonly CountGittins counts = new(discount);

    public static PolicyForm Form =>
        new("gittins:0.9", text => PolicySyntax.Number(text) is { } discount ? new GittinsPolicy(discount) : null);

    public override bool NeedsFamilies => true;

    /// <summary>The known reward that is worth as much as the arm with the option to retire to that reward.</summary>
    /// <exception cref="BanditInputException">The discount is too close to 1 for this family.</exception>
    public double Index(Belief arm) => arm.Kind switch
    {
        BeliefKind.Beta => beta.Index(arm.Alpha, arm.Beta),
        BeliefKind.Gaussian or BeliefKind.Marginal => arm.Mean + gaussian.Bonus(arm.Variance, arm.NoiseVariance),
        BeliefKind.Known => arm.Mean,
        _ => counts.Index(arm),
    };

    /// <summary>Every arm's index, with progress. They are kept, so asking at these arms is quick afterwards.</summary>
    public override Func<RunControl, double[]> Indices(Belief[] arms) => run =>
    {
        Belief[] distinct = [.. arms.Distinct()];
        int done = 0;
        run.For(distinct.Length, arm =>
        {
            Index(distinct[arm]);
            run.Checkpoint((double)Interlocked.Increment(ref done) / distinct.Length);
        });
        return Array.ConvertAll(arms, Index);
    };

    protected override void Allocate(Situation now, Span<double> shares)
    {
        var arms = now.Arms;
        Span<double> indices = stackalloc double[arms.Length];
        int leader = ArmOrder.Leader(arms);
        double rival = double.NegativeInfinity;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (arm != leader)
                rival = Math.Max(rival, indices[arm] = Index(arms[arm]));
        }

        // An index is at least the mean. A clear leader is the one arm whose belief is new in every round, so not
        // asking for its index spares most of the work.
        double mean = arms[leader].Mean;
        indices[leader] = mean > rival && !Ties.Tied(mean, rival) ? mean : Index(arms[leader]);
        Minimizer.Highest(indices, shares);
    }

    /// <summary>Refuses a discount at which the indices would take too long.</summary>
    public static void RequireDiscount(double discount, double highest, string family)
    {
        if (discount > highest)
        {
            throw BanditInputException.TooLarge(
                $"'gittins:{discount}' looks too far ahead: the highest discount for {family} arms is {highest}.");
        }
    }
}
