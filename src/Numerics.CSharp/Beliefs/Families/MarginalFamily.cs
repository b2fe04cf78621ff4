namespace R2Bandit.Beliefs;

/// <summary>
/// One arm of a joint prior, by its mean and variance. Only the whole prior can observe, or say which arm is best. An
/// index treats the arm as Gaussian, which the plan allows only where it is.
/// </summary>
internal sealed class MarginalFamily : GaussianFamily
{
    public override FamilySyntax Syntax { get; } = new(
        "dependent",
        [],
        (_, _) => null,
        arm => $"marginal:{arm.Mean:G6},var={arm.Variance:G6},seen={arm.TotalReward:G6}/{arm.Pulls}",
        [],
        _ => throw Alone());

    public static BanditInputException Alone() => new(
        "This belief is one arm of a joint prior, and does not say how the arms depend on each other. "
        + "Use the JointPrior itself.");

    public override (double Mean, double Count) MeanAndCount(double first, double second, double noise) =>
        (first, second == 0 ? double.PositiveInfinity : noise / second);

    public override Belief Observe(in Belief arm, long pulls, double total) => throw Alone();

    public override double Quantile(in Belief arm, double probability) => throw Alone();
}
