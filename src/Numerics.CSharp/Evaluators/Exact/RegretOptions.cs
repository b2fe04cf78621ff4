using R2Bandit.Evaluators;

namespace R2Bandit;

/// <summary>Which regret curves to compute.</summary>
public sealed record RegretOptions
{
    /// <summary>Curves over the given number of rounds.</summary>
    /// <exception cref="BanditInputException">The horizon is less than 1.</exception>
    public RegretOptions(int horizon) => Horizon = horizon;

    /// <summary>The number of rounds.</summary>
    public int Horizon
    {
        get => Solving.Horizon!.Value;
        init => Solving = Solving with { Horizon = value };
    }

    /// <summary>
    /// The truncation behind R2 and improved policies, or null for an ample one. It must cover the horizon.
    /// </summary>
    public int? Truncation
    {
        get => Solving.Truncation;
        init => Solving = Solving with { Truncation = value };
    }

    /// <summary>
    /// The power of the regret in the objective of R2 and of improvement. The curves are of plain regret.
    /// </summary>
    public double Power
    {
        get => Solving.Power;
        init => Solving = Solving with { Power = value };
    }

    /// <summary>
    /// Each arm's true mean, or null to average over the prior. Policies start from the prior either way.
    /// </summary>
    public IReadOnlyList<double>? Truth { get; init; }

    /// <summary>
    /// The P(best) at which an arm is declared the winner at the end, above 0.5 and below 1. With it, each result has
    /// its <see cref="Conclusions"/>. Null spares that work.
    /// </summary>
    public double? Declare { get; init => field = WinnerTest.Checked(value); }

    internal SolveOptions Solving { get; private init; } = new();
}
