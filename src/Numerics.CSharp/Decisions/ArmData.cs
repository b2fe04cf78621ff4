namespace R2Bandit;

/// <summary>What an experiment has seen of one arm.</summary>
public sealed class ArmData
{
    private const long MostTrials = 1_000_000_000_000_000;

    // Squares and fourth powers of rewards must stay finite.
    private const double LargestReward = 1e50;

    private ArmData(string name, long trials, long? successes, double mean, double standardDeviation)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (trials is < 0 or > MostTrials)
            throw BanditInputException.Because($"Arm '{name}' must have from 0 to 1e15 trials, not {trials}.");
        (Name, Trials, Successes, Mean, StandardDeviation) = (name, trials, successes, mean, standardDeviation);
    }

    /// <summary>The arm's name.</summary>
    public string Name { get; }

    /// <summary>The number of rewards observed.</summary>
    public long Trials { get; }

    /// <summary>How many of the rewards were 1, for binary rewards; null for numeric ones.</summary>
    public long? Successes { get; }

    /// <summary>The mean of the observed rewards; NaN when there are none.</summary>
    public double Mean { get; }

    /// <summary>The sample standard deviation (divisor n − 1); NaN with fewer than two rewards.</summary>
    public double StandardDeviation { get; }

    /// <summary>An arm whose rewards are 0 or 1. An arm with no data yet has 0 trials.</summary>
    /// <exception cref="BanditInputException">A count is negative, or successes are more than trials.</exception>
    public static ArmData Binary(string name, long successes, long trials)
    {
        if (successes < 0 || successes > trials)
            throw BanditInputException.Because($"Arm '{name}' cannot have {successes} successes in {trials} trials.");
        double rate = (double)successes / trials;
        double spread = trials < 2 ? double.NaN : Math.Sqrt(rate * (trials - successes) / (trials - 1));
        return new ArmData(name, trials, successes, rate, spread);
    }

    /// <summary>An arm whose rewards are any numbers, from their count, mean and sample standard deviation.</summary>
    /// <remarks>The mean is ignored with no trials, and the standard deviation with fewer than two.</remarks>
    /// <exception cref="BanditInputException">A value is not finite, or is out of range.</exception>
    public static ArmData Numeric(string name, long trials, double mean, double standardDeviation)
    {
        if (trials >= 1 && !(Math.Abs(mean) <= LargestReward))
            throw BanditInputException.Because($"The mean of arm '{name}' must be from -1e50 to 1e50, not {mean}.");
        if (trials >= 2 && standardDeviation is not (>= 0 and <= LargestReward))
        {
            throw BanditInputException.Because(
                $"The standard deviation of arm '{name}' must be from 0 to 1e50, not {standardDeviation}.");
        }

        return new ArmData(
            name, trials, successes: null, trials < 1 ? double.NaN : mean, trials < 2 ? double.NaN : standardDeviation);
    }
}
