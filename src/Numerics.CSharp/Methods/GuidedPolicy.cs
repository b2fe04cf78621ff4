using System.Numerics.Tensors;
using R2Bandit.Beliefs;
using R2Bandit.Policies;

namespace R2Bandit.Methods;

/// <summary>
/// R2 or an improved policy, from the direction of its benefits alone. R2 has the least rᵖ(q) / q·B, and an improvement
/// step on P scales B so that q·B = rᵖ(q) at P's own q. The policy's own guard is left to the caller.
/// </summary>
internal abstract class GuidedPolicy(Policy policy, double power) : IRuleSource
{
    protected Policy Policy { get; } = policy.Unguarded;

    public PosteriorDetail Reads(int arms) => PosteriorDetail.Overlaps;

    public virtual void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation) => throw MarginalFamily.Alone();

    public PolicyRule NewRule(int arms)
    {
        var guides = NewGuides(arms);
        var first = Policy.Definition.NeedsSolving ? null : Policy.Definition.NewRule(arms);
        double[] benefits = new double[arms];
        return (now, shares) =>
        {
            var summary = now.Belief.Summarize(PosteriorDetail.Chances);
            first?.Invoke(now, shares);
            for (int stage = 0; stage < guides.Length; stage++)
            {
                guides[stage]?.Invoke(now, benefits);
                if (guides[stage] is not null && stage == 0)
                    Minimizer.Ratio(summary.Regrets, benefits, power, shares);
                else if (guides[stage] is not null)
                    Improve(summary.Regrets, benefits, shares);
                if (Policy.Guards[stage] > 0)
                    GuardedAllocator.Mix(Policy.Guards[stage], summary.Chances, shares);
            }
        };
    }

    /// <summary>
    /// For each stage and one thread, the rule that writes the benefits which the stage weighs against regret; null
    /// where it keeps the shares that it is given.
    /// </summary>
    protected abstract PolicyRule?[] NewGuides(int arms);

    private void Improve(double[] regrets, double[] benefits, Span<double> shares)
    {
        double regret = TensorPrimitives.Dot<double>(shares, regrets);
        double scale = regret / TensorPrimitives.Dot<double>(shares, benefits) * Minimizer.Raise(regret, power - 1);
        if (!double.IsFinite(scale))
            return;
        TensorPrimitives.Multiply(benefits, scale, benefits);
        Minimizer.Penalized(regrets, benefits, power, shares);
    }
}
