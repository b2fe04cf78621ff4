using R2Bandit.Evaluators;

namespace R2Bandit;

/// <summary>What to simulate.</summary>
public sealed record SimulationOptions
{
    /// <summary>Trials of the given number of pulls.</summary>
    public SimulationOptions(int horizon) => Horizon = horizon;

    /// <summary>The number of pulls in each trial, up to 1,000,000.</summary>
    public int Horizon { get; init; }

    /// <summary>The number of independent trials, up to 1,000,000,000.</summary>
    public int Trials { get; init; } = 10_000;

    /// <summary>Fixes every random draw. The same seed gives the same result on any number of threads.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The arms' true means, or null to draw them from the prior in each trial.</summary>
    public IReadOnlyList<double>? Truth { get; init; }

    /// <summary>The number of pulls that a policy plans at once, before it sees any of their rewards.</summary>
    public int Batch { get; init; } = 1;

    /// <summary>The truncation behind R2 and improved policies, or null to let the solver choose.</summary>
    public int? Truncation
    {
        get => Solving.Truncation;
        init => Solving = Solving with { Truncation = value };
    }

    /// <summary>The power of the regret in the objective of R2 and of improvement.</summary>
    public double Power
    {
        get => Solving.Power;
        init => Solving = Solving with { Power = value };
    }

    /// <summary>
    /// The relative error to aim for in the table behind an untruncated policy, or null for the default of about
    /// 0.3%. The table is refined up to a point, and no error is reported.
    /// </summary>
    public double? Tolerance
    {
        get => Solving.Tolerance;
        init => Solving = Solving with { Tolerance = value };
    }

    /// <summary>
    /// The P(best) at which an arm is declared the winner at the end, above 0.5 and below 1. With it, each result has
    /// its <see cref="Conclusions"/>. Null spares that work.
    /// </summary>
    public double? Declare { get; init => field = WinnerTest.Checked(value); }

    internal SolveOptions Solving { get; private init; } = new();
}
