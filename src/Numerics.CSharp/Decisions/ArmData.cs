namespace R2Bandit;

/// <summary>What an experiment has seen of one arm.</summary>
public sealed class ArmData
{
    private const long MostTrials = 1_000_000_000_000_000;

    // Squares and fourth powers of rewards must stay finite.
    private const double LargestReward = 1e50;

    private ArmData(string name, long trials, double mean, double standardDeviation)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (trials is < 0 or > MostTrials)
            throw BanditInputException.Because($"Arm '{name}' must have from 0 to 1e15 trials, not {trials}.");
        (Name, Trials, Mean, StandardDeviation) = (name, trials, mean, standardDeviation);
    }

    /// <summary>The arm's name.</summary>
    public string Name { get; }

    /// <summary>The number of rewards observed.</summary>
    public long Trials { get; }

    /// <summary>How many of the rewards were 1, to the nearest whole number; null for numeric rewards.</summary>
    public long? Successes =>
        FractionalSuccesses is { } successes ? (long)Math.Round(successes, MidpointRounding.AwayFromZero) : null;

    /// <summary>The successes with their fraction, if they have one; null for numeric rewards.</summary>
    public double? FractionalSuccesses { get; private init; }

    /// <summary>The mean of the observed rewards; NaN when there are none.</summary>
    public double Mean { get; }

    /// <summary>The sample standard deviation (divisor n − 1); NaN with fewer than two rewards.</summary>
    public double StandardDeviation { get; }

    /// <summary>The same data by period, if they came so.</summary>
    internal IReadOnlyDictionary<string, ArmData>? Periods { get; private set; }

    /// <summary>The same data by segment, if they came so. Each segment may have periods.</summary>
    internal IReadOnlyDictionary<string, ArmData>? Segments { get; private set; }

    internal bool HasPeriods => Periods is not null || Segments?.Values.Any(segment => segment.HasPeriods) == true;

    internal IEnumerable<string> PeriodLabels =>
        Periods?.Keys ?? Segments?.Values.SelectMany(segment => segment.PeriodLabels) ?? [];

    /// <summary>Of the rewards.</summary>
    internal double Sum => FractionalSuccesses ?? (Trials > 0 ? Trials * Mean : 0);

    /// <summary>How many totals the sd was estimated from, if not from single rewards.</summary>
    internal long? Totals { get; private init; }

    /// <summary>How many rewards are other than 0, if that is known.</summary>
    internal long? NonZero { get; private init; }

    /// <summary>How many numbers the sd was estimated from.</summary>
    internal long Values => Totals ?? Trials;

    /// <summary>The same without the zeros, which say nothing of the size of a sale.</summary>
    internal long InformativeValues => Math.Min(Values, NonZero ?? Values);

    internal double Variance => StandardDeviation * StandardDeviation;

    /// <summary>Of the values' distances from the mean.</summary>
    internal double SumOfSquares => Values < 2 ? 0 : (Values - 1) * Variance;

    /// <summary>An arm whose rewards are 0 or 1. An arm with no data yet has 0 trials.</summary>
    /// <exception cref="BanditInputException">A count is negative, or successes are more than trials.</exception>
    public static ArmData Binary(string name, long successes, long trials) => Fractional(name, successes, trials);

    /// <summary>The same where successes have fractions, as when advertisements share the credit for a sale.</summary>
    /// <exception cref="BanditInputException">A count is negative, or successes are more than trials.</exception>
    public static ArmData Fractional(string name, double successes, long trials)
    {
        if (!(successes >= 0 && successes <= trials))
            throw BanditInputException.Because($"Arm '{name}' cannot have {successes} successes in {trials} trials.");
        double rate = successes / trials;
        double spread = trials < 2 ? double.NaN : Math.Sqrt(rate * (trials - successes) / (trials - 1));
        return new ArmData(name, trials, rate, spread)
        {
            FractionalSuccesses = successes,
            NonZero = (long)Math.Ceiling(successes),
        };
    }

    /// <summary>An arm whose rewards are any numbers, from their count, mean and sample standard deviation.</summary>
    /// <remarks>The mean is ignored with no trials, and the standard deviation with fewer than two.</remarks>
    /// <exception cref="BanditInputException">A value is not finite, or is out of range.</exception>
    public static ArmData Numeric(string name, long trials, double mean, double standardDeviation) =>
        Summary(name, trials, mean, standardDeviation, totals: null, nonZero: null);

    /// <summary>
    /// The same with the number of rewards other than 0, such as sales. An sd that rests on a few of them leans on the
    /// other arms'.
    /// </summary>
    /// <exception cref="BanditInputException">A value is not finite, or is out of range.</exception>
    public static ArmData WithZeros(string name, long trials, double mean, double standardDeviation, long nonZero) =>
        nonZero >= 0 && nonZero <= trials
            ? Summary(name, trials, mean, standardDeviation, totals: null, nonZero)
            : throw BanditInputException.Because(
                $"Arm '{name}' cannot have {nonZero} of {trials} rewards other than 0.");

    /// <summary>An arm whose numeric rewards were seen only in totals, such as each day's revenue.</summary>
    /// <param name="name">The arm's name.</param>
    /// <param name="trials">The number of rewards in all the totals together.</param>
    /// <param name="mean">The mean m of those rewards.</param>
    /// <param name="standardDeviation">
    /// √(Σ nᵢ(mᵢ − m)² / (totals − 1)), where total i has nᵢ rewards with mean mᵢ. It is ignored for one total.
    /// </param>
    /// <param name="totals">The number of totals. The fewer they are, the more the posterior is widened.</param>
    /// <exception cref="BanditInputException">A value is not finite, or is out of range.</exception>
    public static ArmData FromTotals(string name, long trials, double mean, double standardDeviation, long totals) =>
        totals >= Math.Min(1, trials) && totals <= trials
            ? Summary(name, trials, mean, standardDeviation, totals, nonZero: null)
            : throw BanditInputException.Because($"Arm '{name}' cannot have {trials} trials in {totals} totals.");

    /// <summary>
    /// An arm with data for each period, such as a week, so that arms can be compared within periods.
    /// </summary>
    /// <param name="name">The arm's name. Those in the periods' data are not used.</param>
    /// <param name="periods">The data under each period's label. Arms share a period if they share its label.</param>
    /// <exception cref="BanditInputException">The periods add up to more than an arm may have.</exception>
    public static ArmData FromPeriods(string name, IReadOnlyDictionary<string, ArmData> periods)
    {
        ArgumentNullException.ThrowIfNull(periods);
        var arm = Total(name, [.. periods.Values]);
        arm.Periods = periods.ToDictionary();
        return arm;
    }

    /// <summary>An arm with data for each segment, such as a device. Arms are then compared within segments.</summary>
    /// <param name="name">The arm's name. Those in the segments' data are not used.</param>
    /// <param name="segments">The data under each segment's label, perhaps from <see cref="FromPeriods"/>.</param>
    /// <exception cref="BanditInputException">The segments add up to more than an arm may have.</exception>
    public static ArmData FromSegments(string name, IReadOnlyDictionary<string, ArmData> segments)
    {
        ArgumentNullException.ThrowIfNull(segments);
        var arm = Total(name, [.. segments.Values]);
        arm.Segments = segments.ToDictionary();
        return arm;
    }

    /// <summary>The data of each segment or, if asked, of each period in each segment.</summary>
    internal IEnumerable<((string? Segment, string? Period) Label, ArmData Data)> Cells(
        bool byPeriod, string? segment = null) =>
        Segments?.SelectMany(each => each.Value.Cells(byPeriod, each.Key))
        ?? (byPeriod && Periods is not null
            ? Periods.Select(period => ((segment, (string?)period.Key), period.Value))
            : [((segment, null), this)]);

    /// <summary>The same numeric rewards with another estimate of their sd.</summary>
    internal ArmData WithSpread(double standardDeviation, long? totals) =>
        new(Name, Trials, Mean, standardDeviation) { Totals = totals, NonZero = NonZero };

    private static ArmData Total(string name, ArmData[] parts)
    {
        long trials = long.CreateSaturating(parts.Sum(part => (double)part.Trials));
        if (parts.All(part => part.Successes is not null))
        {
            // As decimals, 0.1 + 0.2 successes are 0.3.
            decimal Exact(double successes) => double.IsInteger(successes) ? (long)successes : (decimal)successes;
            return Fractional(name, (double)parts.Sum(part => Exact(part.Sum)), trials);
        }

        parts = Array.FindAll(parts, part => part.Trials > 0);
        double mean = parts.Sum(part => (double)part.Trials / trials * part.Mean);
        double squares = parts.Sum(part => part.SumOfSquares + part.Trials * Math.Pow(part.Mean - mean, 2));
        long values = long.CreateSaturating(parts.Sum(part => (double)part.Values));
        long? totals = parts.Any(part => part.Totals is not null) ? values : null;
        long? nonZero = parts.All(part => part.NonZero is not null) ? parts.Sum(part => part.NonZero) : null;
        return Summary(name, trials, mean, Math.Sqrt(squares / (values - 1)), totals, nonZero);
    }

    private static ArmData Summary(string name, long trials, double mean, double sd, long? totals, long? nonZero)
    {
        bool hasSd = (totals ?? trials) >= 2;
        if (trials >= 1 && !(Math.Abs(mean) <= LargestReward))
            throw BanditInputException.Because($"The mean of arm '{name}' must be from -1e50 to 1e50, not {mean}.");
        if (hasSd && sd is not (>= 0 and <= LargestReward))
        {
            throw BanditInputException.Because(
                $"The standard deviation of arm '{name}' must be from 0 to 1e50, not {sd}.");
        }

        return new ArmData(name, trials, trials < 1 ? double.NaN : mean, hasSd ? sd : double.NaN)
        {
            Totals = totals,
            NonZero = nonZero,
        };
    }
}
