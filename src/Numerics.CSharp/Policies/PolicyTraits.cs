namespace R2Bandit;

/// <summary>What the solvers need to know of a policy. With none, it is a function of the beliefs alone.</summary>
[Flags]
public enum PolicyTraits
{
    /// <summary>It reads the beliefs alone, so it has a value and can be improved.</summary>
    None = 0,

    /// <summary>
    /// It can choose differently when only the round has changed, as after a pull of a known arm. So it has no value
    /// function, and cannot be improved.
    /// </summary>
    DependsOnRound = 1,

    /// <summary>It reads the horizon, and so depends on the round too.</summary>
    NeedsHorizon = 2 | DependsOnRound,

    /// <summary>It reads the arms' pulls or total rewards, even where those change no belief.</summary>
    ReadsPulls = 4,

    /// <summary>
    /// It reads <see cref="Situation.Summary"/> in most rounds, so that is kept up to date instead of computed anew.
    /// In a simulation of three or more arms its chances are then right to about 1e-4.
    /// </summary>
    ReadsPosterior = 8,

    /// <summary>
    /// Its value is known to be finite for every prior. Only then is a regret bound given, on this word.
    /// </summary>
    FiniteValue = 16,
}
