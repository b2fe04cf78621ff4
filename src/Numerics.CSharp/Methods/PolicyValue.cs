namespace R2Bandit.Methods;

/// <summary>What a solver finds for one policy at the prior.</summary>
/// <param name="Method">The solver's name as users read it, in a few lower-case words, if one ran.</param>
/// <param name="Allocation">The policy's mix at the prior; empty where the policy needs no solving for it.</param>
/// <param name="Outcome">Its cumulative regret to the chosen power.</param>
internal sealed record PolicyValue(string? Method, double[] Allocation, Outcome Outcome)
{
    /// <summary>The outcome of every policy that has no value function.</summary>
    public static Outcome OfTheRound { get; } = Outcome.NotComputed("the policy depends on the round");

    /// <summary>The value as one number: infinite under incomplete learning, and NaN if there is none.</summary>
    public double Value =>
        Outcome.Value ?? (Outcome.Kind == OutcomeKind.Infinite ? double.PositiveInfinity : double.NaN);

    public double ValueError => Outcome.Error ?? double.NaN;

    /// <summary>ν at the prior, for R2 and improved policies on two arms with unequal means.</summary>
    public double? Regularizer { get; init; }

    /// <summary>The total regret of the known-horizon optimum.</summary>
    public double? HorizonRegret { get; init; }

    /// <summary>How far off that may be, where it is an estimate.</summary>
    public double? HorizonRegretError { get; init; }

    /// <summary>An outcome with no value, which no method gave.</summary>
    public static PolicyValue None(Outcome outcome) => new(null, [], outcome);

    /// <summary>The method as results give it: where there is none, the reason stands in its place.</summary>
    public string Description => Method ?? $"none: {Outcome.Reason}";
}
