namespace R2Bandit.Policies;

/// <summary>The two-armed online form with a user's regularizer, for Beta, Gaussian or known arms.</summary>
internal sealed class RegularizedAllocator(string expression) : IReadsPosterior
{
    public Regularizer Formula { get; } = Policies.Regularizer.Parse(expression);

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) =>
        Formula.Allocate(QuantitiesAt(arms), allocation);

    public PosteriorRule NewRule(int count)
    {
        Formula.RequireTwo(count);
        return (arms, summary, shares) =>
            Formula.Allocate(new TwoArmQuantities(arms[0], arms[1], summary.Chances, summary.Regrets), shares);
    }

    /// <summary>The value of ν, or null where it is infinite or undefined.</summary>
    public double? Regularizer(ReadOnlySpan<Belief> arms) =>
        Formula.Evaluate(QuantitiesAt(arms)) is var nu && double.IsFinite(nu) ? nu : null;

    private TwoArmQuantities QuantitiesAt(ReadOnlySpan<Belief> arms)
    {
        Formula.RequireTwo(arms.Length);
        Span<double> chances = stackalloc double[2];
        Span<double> regrets = stackalloc double[2];
        Posterior.Write(arms, chances, regrets, []);
        return new TwoArmQuantities(arms[0], arms[1], chances, regrets);
    }
}
