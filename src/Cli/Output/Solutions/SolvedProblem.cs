using R2Bandit.Cli.Input;

namespace R2Bandit.Cli.Output.Solutions;

/// <summary>What `solve` was asked, and its answer.</summary>
internal sealed record SolvedProblem(NamedArms Arms, SolveOptions Options, Solution Solution)
{
    public IReadOnlyList<PolicyResult> Policies => Solution.Policies;

    public string ValueName => Options.Power == 2 ? "squared regret" : $"regret^{Options.Power}";

    /// <summary>The value over R2's, less 1, when R2 is among the policies.</summary>
    public double? Excess(PolicyResult result)
    {
        var optimum =
            Policies.FirstOrDefault(other => other.Policy.Name.Trim().Equals("r2", StringComparison.OrdinalIgnoreCase));
        return optimum?.Value > 0 ? result.Value / optimum.Value - 1 : null;
    }

    /// <summary>
    /// C in regret ≤ C·T^(1−1/p), from the top of the value's range. A truncated value bounds nothing.
    /// </summary>
    public double? BoundConstant(PolicyResult result) =>
        Options.Truncation is null && result.Value + result.ValueError is { } most
            ? Math.Pow(most, 1 / Options.Power)
            : null;
}
