namespace R2Bandit;

/// <summary>Which problem to solve.</summary>
public sealed record SolveOptions
{
    /// <summary>The count α + β at which a Beta arm becomes known, or null for the untruncated problem.</summary>
    public int? Truncation
    {
        get;
        init => field = value is null or >= 1
            ? value
            : throw BanditInputException.Because($"The truncation must be at least 1, not {value}.");
    }

    /// <summary>
    /// The power of each round's regret in every value, and in the objective of R2 and of improvement.
    /// </summary>
    public double Power
    {
        get;
        init => field = value > 1 && double.IsFinite(value)
            ? value
            : throw BanditInputException.Because($"The power must be a finite number above 1, not {value}.");
    } = 2;

    /// <summary>The number of rounds that will be played, where it is known.</summary>
    public int? Horizon
    {
        get;
        init => field = value is null or >= 1
            ? value
            : throw BanditInputException.Because($"The horizon must be at least 1 round, not {value}.");
    }

    /// <summary>The relative error to aim for without a truncation, or null for the solver's default.</summary>
    public double? Tolerance
    {
        get;
        init => field = value is null or (> 0 and < 1)
            ? value
            : throw BanditInputException.Because($"The tolerance must be above 0 and below 1, not {value}.");
    }

    /// <summary>The pulls that are planned together.</summary>
    internal int Batch
    {
        get;
        init => field = value >= 1
            ? value
            : throw BanditInputException.Because($"A batch must hold at least 1 pull, not {value}.");
    } = 1;
}
