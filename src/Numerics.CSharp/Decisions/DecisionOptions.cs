namespace R2Bandit;

/// <summary>How to turn an experiment's data into a <see cref="Decision"/>.</summary>
public sealed record DecisionOptions
{
    /// <summary>The policy, or null for R2 with two arms and IDS with more.</summary>
    public Policy? Policy { get; init; }

    /// <summary>How many pulls are made before the data are looked at again, or null to decide one pull.</summary>
    public int? Batch
    {
        get;
        init => field = value is null or >= 1
            ? value
            : throw BanditInputException.Because($"A batch must hold at least 1 pull, not {value}.");
    }

    /// <summary>The share F that each of the K arms is sure of: a policy's share q becomes F + (1 − K·F)·q.</summary>
    public double Floor
    {
        get;
        init => field = CheckedFloor(value);
    }

    /// <summary>
    /// Floors for single arms, by name, in place of <see cref="Floor"/>. Arm k then gets Fₖ + (1 − ΣF)·qₖ.
    /// </summary>
    public IReadOnlyDictionary<string, double>? ArmFloors
    {
        get;
        init => field = value?.ToDictionary(arm => arm.Key, arm => CheckedFloor(arm.Value));
    }

    /// <summary>Whether lower rewards are better.</summary>
    public bool Minimize { get; init; }

    /// <summary>
    /// The belief about each arm's mean before any data, or null for a flat one: Beta for binary rewards, Gaussian for
    /// numeric ones. A Gaussian prior's noise variance is not used, because the noise is estimated from the data.
    /// A Gamma prior takes the rewards for Poisson counts.
    /// </summary>
    public Belief? Prior { get; init; }

    /// <summary>Priors for single arms, by name, in place of <see cref="Prior"/>. All must be of one family.</summary>
    public IReadOnlyDictionary<string, Belief>? ArmPriors { get; init; }

    /// <summary>
    /// Whether arms made by <see cref="ArmData.FromPeriods"/> are compared within periods, or by their totals. With
    /// null they are compared within periods if <see cref="PeriodCheck.IsConfounded"/>, and a note says so.
    /// </summary>
    public bool? WithinPeriods { get; init; }

    /// <summary>
    /// The number of pulls that remain, the batch included. <see cref="Policy.Optimal"/> and
    /// <see cref="Policy.NearOptimal"/> need it.
    /// </summary>
    public int? Horizon { get; init; }

    /// <summary>The name of the arm against which the others' lift is given, or null for none.</summary>
    public string? Control { get; init; }

    /// <summary>The probability that each interval holds. The default is 0.95.</summary>
    public double Level
    {
        get;
        init => field = value is > 0 and <= 0.999_999
            ? value
            : throw BanditInputException.Because(
                $"The level is a probability up to 0.999999, such as 0.9 for 90%, and cannot be {value}.");
    } = 0.95;

    /// <summary>
    /// The split that was meant, by name, to test the trials against. Arms that are not named share what is left of 1
    /// evenly. If all are named, only the ratios count.
    /// </summary>
    public IReadOnlyDictionary<string, double>? PlannedShares
    {
        get;
        init => field = value?.ToDictionary(arm => arm.Key, arm => arm.Value is >= 0 and <= double.MaxValue
            ? arm.Value
            : throw BanditInputException.Because($"A planned share must be 0 or more, not {arm.Value}."));
    }

    private static double CheckedFloor(double floor) => floor is >= 0 and <= 1
        ? floor
        : throw BanditInputException.Because($"The floor is a share, such as 0.05 for 5%, and cannot be {floor}.");
}
