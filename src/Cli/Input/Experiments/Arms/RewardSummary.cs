namespace R2Bandit.Cli.Input.Experiments.Arms;

/// <summary>Rewards added up in constant memory.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Sum">Their sum, which is exact for successes.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="Squares">Their summed squared distances from the mean, which a large mean does not cancel.</param>
internal readonly record struct RewardSummary(double Count, double Sum, double Mean, double Squares)
{
    /// <summary>Whether any reward is other than 0 or 1.</summary>
    public bool IsNumeric { get; private init; }

    public static RewardSummary OfEqual(double reward, double count) =>
        new(count, count * reward, reward, 0) { IsNumeric = reward is not (0 or 1) };

    public static RewardSummary OfSuccesses(double successes, double trials) =>
        trials == 0 ? default : new(trials, successes, successes / trials, successes * (trials - successes) / trials);

    public static RewardSummary OfSummary(double count, double mean, double sd) =>
        new(count, count * mean, mean, Math.Max(0, count - 1) * sd * sd) { IsNumeric = true };

    public RewardSummary Plus(RewardSummary more)
    {
        if (more.Count == 0)
            return this;
        double step = more.Mean - Mean;
        double weight = more.Count / (Count + more.Count);
        double squares = Squares + more.Squares + step * step * Count * weight;
        return new(Count + more.Count, Sum + more.Sum, Mean + step * weight, squares)
        {
            IsNumeric = IsNumeric || more.IsNumeric,
        };
    }

    public ArmData ToArm(string name, bool numeric) => numeric
        ? ArmData.Numeric(name, (long)Count, Mean, Math.Sqrt(Squares / (Count - 1)))
        : ArmData.Binary(name, (long)Sum, (long)Count);
}
