using R2Bandit.Cli.Input.Priors;

namespace R2Bandit.Cli.Input;

/// <summary>
/// The arms of a command line: their names, and their beliefs in the same order or their joint prior.
/// </summary>
internal sealed record NamedArms(IReadOnlyList<string> Names, IReadOnlyList<Belief> Beliefs)
{
    /// <summary>The file that they came from, if any.</summary>
    public PriorSource? Source { get; init; }

    /// <summary>Whether R2 is among the default policies of a joint prior; null for independent arms.</summary>
    public bool? JointHasR2 =>
        Beliefs is [{ Kind: BeliefKind.Marginal }, ..] ? Solver.HasMethod(Beliefs, Policy.R2) : null;
}
