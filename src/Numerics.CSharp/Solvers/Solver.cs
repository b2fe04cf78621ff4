namespace R2Bandit;

/// <summary>Solves a bandit for any policy, by the method that suits the arms.</summary>
public static class Solver
{
    /// <summary>What each policy does at the given beliefs, and its value.</summary>
    public static Solution Solve(
        IReadOnlyList<Belief> arms, IReadOnlyList<Policy> policies, SolveOptions? options = null,
        RunControl? run = null) =>
        throw new BanditInputException("No method applies to these arms.");

    /// <summary>Works ahead of time, and returns a policy that can be asked at the prior and any later belief.</summary>
    public static SolvedPolicy Prepare(
        IReadOnlyList<Belief> arms, Policy policy, SolveOptions? options = null, RunControl? run = null) =>
        policy.Allocator is { } custom
            ? new SolvedPolicy(custom, "custom")
            : throw new BanditInputException("No method applies to these arms.");
}
