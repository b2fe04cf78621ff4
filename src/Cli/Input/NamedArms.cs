namespace R2Bandit.Cli.Input;

/// <summary>The arms of a command line: their names and beliefs, in the same order.</summary>
internal sealed record NamedArms(IReadOnlyList<string> Names, IReadOnlyList<Belief> Beliefs);
