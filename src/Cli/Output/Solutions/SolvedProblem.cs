using R2Bandit.Cli.Input;

namespace R2Bandit.Cli.Output.Solutions;

/// <summary>What `solve` was asked, and its answer.</summary>
internal sealed record SolvedProblem(NamedArms Arms, SolveOptions Options, Solution Solution)
{
    public Tuning? Tuned { get; init; }

    public IReadOnlyList<PolicyResult> Policies => Solution.Policies;

    public string ValueName => Options.Power == 2 ? "squared regret" : $"regret^{Options.Power}";

    /// <summary>The value over R2's, less 1, when R2 is among the policies.</summary>
    public double? Excess(PolicyResult result)
    {
        var optimum = Policies.FirstOrDefault(other => other.Policy == Policy.R2);
        return optimum?.Value > 0 ? result.Value / optimum.Value - 1 : null;
    }
}
