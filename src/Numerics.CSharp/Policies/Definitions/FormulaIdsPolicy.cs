using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>Information-directed sampling whose information is a user's expression.</summary>
internal sealed class FormulaIdsPolicy(Formula<ArmQuantities> formula)
    : InformationDirectedPolicy(formula.Name, null, formula.Traits)
{
    private readonly QuantileMemo quantiles = new();

    public static PolicyForm Form => new("ids:EXPR", text => new FormulaIdsPolicy(new("ids", text)));

    public override object Meaning => formula.Meaning;

    public override PosteriorDetail Reads(int arms) =>
        formula.Reads == PosteriorDetail.None ? PosteriorDetail.Regrets : formula.Reads;

    protected override void WriteInformation(Situation now, Span<double> gains) =>
        ArmQuantities.Write(formula, now, quantiles, gains);
}
