using System.Diagnostics;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Methods.OneArm;

/// <summary>The terms of a one-armed value, for all stages at once, in units of <see cref="Unit"/>.</summary>
internal interface IBenefitSeries
{
    double Unit { get; }

    /// <summary>The index up to which the terms hardly change.</summary>
    double Onset { get; }

    /// <summary>The term at a whole index.</summary>
    double[] Term(int index);

    /// <summary>A smooth function through the terms, for large indices.</summary>
    double[] Smooth(double index, double tolerance);
}

/// <summary>One unknown arm against a known one, with no truncation.</summary>
/// <remarks>
/// Equation: V = Σₙ E[B after n pulls], where the benefit B of a pull is a closed form, in <see cref="OneArmedRule"/>.
/// The terms fall only like n^(−(power+1)/2), so the first are added, the rest integrated, and the far tail is a
/// power law. The numbers that place those parts are tuned; the coverage study in bench/ guards them.
/// State: the unknown arm's pulls, and its wins or its mean.
/// Guarantee: the quadrature's own error estimate, at most 1e-5 of V.
/// Spec: OneArmed and Benefit.
/// </remarks>
internal sealed class OneArmedSum(IReadOnlyList<Belief> arms, Stages stages)
{
    // Nearer to 1, regrets that underflow would still have weight.
    private const double LeastPower = 1.1;
    private const double LeastRate = 1e-18;
    private const double DefaultTolerance = 1e-5, LeastTolerance = 1e-7;

    private readonly int unknown = arms[0].IsKnown ? 1 : 0;
    private readonly OneArmedRule rule = new(stages);
    private readonly double power = stages.Power;

    public static bool Covers(IReadOnlyList<Belief> arms, double power) =>
        power >= LeastPower && ArmSet.KindOf([.. arms]) switch
        {
            BeliefKind.Beta => arms.All(arm => arm.IsInRange && !(arm.IsKnown && arm.Mean is > 0 and < LeastRate)),
            BeliefKind.Gaussian => true,
            _ => false,
        };

    public StageEstimate[] Solve(double? tolerance, RunControl run)
    {
        var (arm, known) = (arms[unknown], arms[1 - unknown].Mean);
        var tails = arm.TailsAt(known);
        double[] benefits = new double[stages.Count];
        rule.Benefits(tails, benefits);

        double aim = Math.Clamp(tolerance ?? DefaultTolerance, LeastTolerance, DefaultTolerance);
        double lean = Math.Min(tails.Shortfall, tails.Excess) / Math.Max(tails.Shortfall, tails.Excess);
        var plan = new SumPlan(aim, power);
        IBenefitSeries series = arm.Kind switch
        {
            BeliefKind.Beta => new BetaSeries(arm, known, rule, plan),
            BeliefKind.Gaussian => new GaussianSeries(arm, known, rule, plan),
            _ => throw new UnreachableException($"The plan gave the sum a {arm.Kind} arm."),
        };
        var (values, errors) = lean > 0
            ? Sum(series, plan, lean, run)
            : (new double[stages.Count], new double[stages.Count]);
        run.Checkpoint(1);
        return [.. values.Select((value, stage) => new StageEstimate(
            unknown == 0 ? new(Scaled(value), benefits[stage], 0) : new(Scaled(value), 0, benefits[stage]),
            Scaled(errors[stage] + aim / 2 * value)))];

        double Scaled(double value) => value == 0 ? 0 : value * series.Unit;
    }

    /// <summary>The error is the outer integral's. The plan keeps all others within half of the tolerance.</summary>
    private (double[] Values, double[] Errors) Sum(IBenefitSeries series, SumPlan plan, double lean, RunControl run)
    {
        double[][] head = new double[plan.Head + 1][];
        run.For(head.Length, index => head[index] = series.Term(index));
        run.Checkpoint(0.3);

        // An arm far from the known mean needs about z² times its count to come near, and z² is about −2 log(lean).
        double onset = series.Onset * (1 - 2 * Math.Log(lean)), decay = (power - 1) / 2;
        double end =
            Math.Max(onset, plan.Head) * 100 / Math.Pow(plan.Tolerance, 1 / (1 + decay)) / Math.Min(1, power - 1);
        double shift = 1e-3 * series.Onset, from = Math.Log(plan.Head - 0.5 + shift), to = Math.Log(end + shift);
        var (values, errors) = new AdaptiveIntegral(InLogarithm, plan.Tolerance / 8)
            .Over(from, to, (int)Math.Ceiling((to - from) / 3), run);

        SumPlan.AddHead(head, values);
        AddTail(series, plan, end, values);
        return (values, errors);

        double[] InLogarithm(double logarithm)
        {
            double index = Math.Exp(logarithm) - shift;
            double leeway = Math.Clamp(Math.Pow(index / Math.Max(onset, plan.Head), decay / 2), 1, 100);
            return Series.Scaled(index + shift, series.Smooth(index, plan.Inner * leeway));
        }
    }

    /// <summary>
    /// Far out a term is n^(−1−decay) · (A + C/√n). Two terms give A and C, and the integral is closed.
    /// </summary>
    private void AddTail(IBenefitSeries series, SumPlan plan, double end, double[] values)
    {
        double decay = (power - 1) / 2, correction = end / (decay + 0.5) - end / decay;
        Series.AddScaled(values, end / decay - correction, series.Smooth(end, plan.Inner));
        Series.AddScaled(values, correction * Math.Pow(0.25, 1 + decay), series.Smooth(end / 4, plan.Inner));
    }
}
