using R2Bandit.Beliefs;
using R2Bandit.Lattice;
using R2Bandit.Methods.General;
using R2Bandit.Methods.LogOdds;
using R2Bandit.Methods.Optimum;
using R2Bandit.Policies;
using static System.FormattableString;

namespace R2Bandit.Solvers;

/// <summary>
/// All that one call asks for. It is priced whole before any work, so a size that its refusal offers works for every
/// policy in it.
/// </summary>
internal sealed record Request(JointBelief Prior, Policy[] Policies, SolveOptions Options, Purpose Purpose)
{
    private Belief[] Arms { get; } = [.. Prior.Arms];

    /// <summary>What the caller's own work with one solved policy takes, as an exact curve does.</summary>
    public Func<Plan, Cost> AfterEach { get; init; } = _ => default;

    /// <summary>The same for work with all the solved policies at once, as a simulation's.</summary>
    public Func<Plan[], Cost>? AfterAll { get; init; }

    /// <exception cref="BanditInputException">The request is invalid or too large.</exception>
    public TPlan[] Plans<TPlan>(RunControl run)
        where TPlan : Plan
    {
        RequireValid();
        var plans = PlansFor(Options);
        foreach (var plan in plans)
        {
            if (plan.IsOnLattice && Purpose != Purpose.Value && Options.Horizon is { } horizon)
                TruncationChoice.RequireCovering(Arms, plan.Options.Truncation!.Value, horizon);
        }

        return Price(plans, run).Fits(run) ? [.. plans.Cast<TPlan>()] : throw Refusal(plans, run);
    }

    private static string Memory(double bytes) => (bytes / (1 << 30)) switch
    {
        < 1 => Invariant($"{bytes / (1 << 20):0.#} MiB"),
        < 1e6 and var gibibytes => Invariant($"{gibibytes:0.0} GiB"),
        var gibibytes => Invariant($"{gibibytes:0.0e0} GiB"),
    };

    private void RequireValid()
    {
        if (Options.Truncation is { } truncation && ArmSet.FamilyOf(Arms) is { HasLattice: false } family)
        {
            throw BanditInputException.Because(
                $"A truncation of {truncation} applies to Beta arms only. Leave it out for {family.Syntax.Name} arms.");
        }

        foreach (var policy in Policies)
        {
            ArgumentNullException.ThrowIfNull(policy);
            if (policy.Has(PolicyTraits.NeedsHorizon) && Options.Horizon is null)
                throw new BanditInputException($"'{policy}' needs a horizon.") { MissingOption = "horizon" };
            if (policy.Definition.NeedsFamilies && Prior is ScenarioBelief)
            {
                throw new BanditInputException(
                    $"'{policy}' needs Beta, Gaussian or Gamma arms, not scenarios. Use ts, ids or r2.");
            }

            if (policy.Steps > 0 && policy.Definition.DependsOnRound(Prior))
                throw Policy.NothingToImprove(policy.Name, policy.Definition.Name);
            if (policy.IsFrom(Policy.NearOptimal) && Options.Horizon < Options.Batch)
            {
                throw BanditInputException.Because(
                    $"A horizon of {Options.Horizon} cannot hold a batch of {Options.Batch}: it counts the batch too.");
            }

            if (!policy.IsFrom(Policy.Optimal))
                continue;
            if (Prior is DependentBelief && (Prior.Rewards.AreCounts || Prior is ExactScenarioBelief))
                continue;
            BackwardInduction.RequireCovered(Arms);
            if (policy.Guard > 0 && Purpose != Purpose.Value && Array.Exists(Arms, arm => arm.IsKnown))
            {
                throw new BanditInputException(
                    $"'{policy}' cannot be played beside a known arm: the optimum has no plan after a pull of it that "
                    + "it would not have made. Guard another policy.");
            }
        }
    }

    private Plan[] PlansFor(SolveOptions options) =>
        Array.ConvertAll(Policies, policy => Plan.For(Prior, policy, options, Purpose));

    private Cost Price(Plan[] plans, RunControl run)
    {
        Cost total = default;
        foreach (var plan in plans)
        {
            var cost = plan.Price(run).Then(AfterEach(plan));
            total = total.Then(AfterAll is null ? cost with { KeptBytes = 0 } : cost);
        }

        return AfterAll is null ? total : total.Then(AfterAll(plans));
    }

    private BanditInputException Refusal(Plan[] plans, RunControl run)
    {
        var cost = Price(plans, run);
        var culprit = Array.Find(plans, plan => !plan.Price(run).Then(AfterEach(plan)).Fits(run));
        if (culprit is { HasMethod: false } && Prior is DependentBelief)
        {
            string reach = Prior is ScenarioBelief
                ? Invariant($"noise allows up to {LogOddsGrid.MostScenarios} scenarios, none extremely close or ")
                    + "unlikely, and a power from 1.5"
                : "jointly Gaussian arms allow two arms, steps on ts or ids, and for play only squared regret";
            const string Advice = "ts, ids, greedy and ucb1 need no solving, and work for any prior.";
            return BanditInputException.TooLarge($"'{culprit.Policy}' is out of reach: {reach}. {Advice}");
        }

        var (subject, offer) = Offer(run);
        string problem =
            cost.Bytes > run.MemoryLimit && double.IsFinite(cost.Bytes)
                ? $"{subject} needs {Memory(cost.Bytes)} of memory, and the limit is {Memory(run.MemoryLimit)}"
            : culprit is { HasMethod: false } && offer == ""
                ? "it needs a value function, and no method gives one for Beta shapes outside 1e-9 to 1e18"
            : $"{subject} is over the limit on work{StatesOf(culprit)}";
        string advice = Purpose == Purpose.Curve ? " To reach further, simulate." : "";
        if (culprit?.Policy.IsFrom(Policy.Optimal) == true)
            advice += $" {Policy.NearOptimal} approximates it for any horizon.";
        if (culprit is { Policy.NeedsSolving: true } && !culprit.Policy.IsFrom(Policy.NearOptimal))
            advice += $" {PolicySyntax.ForAnyArms} need no solving, and work for any arms.";
        string who = culprit is null ? "This" : $"'{culprit.Policy}'";
        return BanditInputException.TooLarge(
            $"{who} is out of reach for these {Arms.Length} arms: {problem}.{offer}{advice}");
    }

    private string StatesOf(Plan? plan)
    {
        if (plan is not { IsOnLattice: true, IsPairLattice: false } || Options.Truncation is not { } truncation)
            return "";
        double states = new GeneralProblem(Arms, plan.Policy, Options.Power, 0).Beliefs(truncation);
        return states < 1e300 ? Invariant($", with {states:0.0e0} beliefs") : ", with over 1e300 beliefs";
    }

    /// <summary>The size that is too large, and a sentence on the largest with which the whole request fits.</summary>
    private (string Subject, string Offer) Offer(RunControl run)
    {
        string subject = Options.Truncation is { } given ? Invariant($"a truncation of {given}") : "it";
        if (Options.Truncation is { } truncation)
        {
            int largest = Limits.Largest(truncation, size => Fits(Options with { Truncation = size }));
            bool isUseful = Purpose == Purpose.Value
                ? Arms.Any(arm => ArmAxis.DepthOf(arm, largest) > 0)
                : largest >= TruncationChoice.LeastCovering(Arms, Options.Horizon ?? 1);
            if (isUseful)
                return (subject, Invariant($" The largest truncation that fits is {largest}."));
        }

        foreach (var options in Options.Horizon is null ? [] : new[] { Options, Options with { Truncation = null } })
        {
            int largest = Limits.Largest(options.Horizon!.Value, size => Fits(options with { Horizon = size }));
            string lead = options == Options ? "The" : "Without a truncation, the";
            if (largest >= options.Batch && largest < Options.Horizon)
            {
                return (
                    Invariant($"a horizon of {Options.Horizon}"),
                    Invariant($" {lead} largest horizon that fits is {largest}."));
            }
        }

        return (subject, Options.Truncation is null ? "" : " No truncation fits.");

        bool Fits(SolveOptions options) => Price(PlansFor(options), run).Fits(run);
    }
}
