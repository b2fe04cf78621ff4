using R2Bandit.Beliefs;

namespace R2Bandit.Methods.Simulated;

/// <summary>The simulated value of a prior of scenarios, for a policy that needs no solving.</summary>
internal sealed class ScenarioValue(ScenarioBelief prior, Policy policy, SolveOptions options)
    : SimulatedValue(policy, options)
{
    // Tuned: the steps of a run for each arm that it pulls, and the fewest runs whose spread is trusted.
    private const double StepsPerArm = 100;
    private const int FewestRuns = 48;

    protected override bool IsNegligible => ScenarioRun.ChanceOfMissing(prior) < 1e-250;

    /// <summary>Without noise a lump is one pull.</summary>
    protected override double BiasBySpacing => prior is ExactScenarioBelief ? 0 : 0.3;

    protected override double FinestUnaskedSpacing => 0.1;

    protected override int RunsInBlock => IsCostly ? 1 : base.RunsInBlock;

    protected override int FirstBlocks => IsCostly ? FewestRuns : base.FirstBlocks;

    /// <summary>A run's cost is skewed, so the spread of a few understates the error.</summary>
    protected override double StandardErrors => IsCostly ? 4 : base.StandardErrors;

    private bool IsCostly => base.RunsInBlock * base.FirstBlocks * WorkOfRun(prior) > Limits.SimulatedValueWork;

    public static bool Covers(double power) => power >= LeastPower;

    /// <summary>Whether even the fewest runs take so long that they are made only for a given tolerance.</summary>
    public static bool IsSlow(ScenarioBelief prior) => FewestRuns * WorkOfRun(prior) > 8 * Limits.SimulatedValueWork;

    protected override IValueRun NewRun() => new ScenarioRun(prior, Policy.WithGuard(Policy.Definition), Options.Power);

    private static double WorkOfRun(ScenarioBelief prior) =>
        prior.Work / 1000 * (prior is ExactScenarioBelief ? 2 : StepsPerArm * Math.Sqrt(prior.ArmCount));
}
