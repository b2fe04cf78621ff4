using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Pulls the arm for which a user's expression is highest. Ties are split evenly.</summary>
internal sealed class IndexPolicy(Formula<ArmQuantities> formula) : PolicyDefinition(formula.Name, formula.Traits)
{
    private readonly QuantileMemo quantiles = new();

    public static PolicyForm Form => new("index:EXPR", text => new IndexPolicy(new("index", text)));

    public override object Meaning => formula.Meaning;

    /// <summary>Whether an arm's index stays as it is until its own belief changes.</summary>
    public bool IsOfOneArm => formula.Reads == PosteriorDetail.None && !formula.CountsRounds;

    public override PosteriorDetail Reads(int arms) => formula.Reads;

    [MethodImpl(Lanes.Inline)]
    public double Index(Situation now, int arm) => formula.Number(new(now, arm, quantiles));

    protected override void Allocate(Situation now, Span<double> shares)
    {
        ArmQuantities.Write(formula, now, quantiles, shares);
        Minimizer.Highest(shares, shares);
    }
}
