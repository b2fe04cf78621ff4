using System.Runtime.CompilerServices;

namespace R2Bandit.Experiments.Observations;

/// <summary>Rewards added up in constant memory.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Sum">Their sum, which is exact for successes.</param>
/// <param name="Mean">Their mean.</param>
/// <param name="Squares">Their summed squared distances from the mean, which a large mean does not cancel.</param>
internal record struct RewardSummary(double Count, double Sum, double Mean, double Squares)
{
    /// <summary>Whether any reward is other than 0 or 1.</summary>
    public bool IsNumeric { get; private set; }

    /// <summary>False for more successes than trials, and for a sum of no rewards, as late reports give.</summary>
    public readonly bool IsPossible =>
        IsNumeric ? (Count > 0 || Sum == 0) && Squares >= 0 : Sum >= 0 && Sum <= Count;

    public readonly bool HasSeveralTotals => BareTotals > 1;

    /// <summary>How many rewards are other than 0; NaN where the rows do not tell.</summary>
    private double NonZero { get; set; }

    /// <summary>How many rows gave only a sum. Their <see cref="Squares"/> are those between the rows' means.</summary>
    private double BareTotals { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RewardSummary OfEqual(double reward, double count) => new(count, count * reward, reward, 0)
    {
        IsNumeric = reward is not (0 or 1) && count > 0,
        NonZero = reward == 0 ? 0 : count,
    };

    public static RewardSummary OfSuccesses(double successes, double trials) => trials == 0
        ? new(0, successes, 0, 0)
        : new(trials, successes, successes / trials, successes * (trials - successes) / trials) { NonZero = successes };

    public static RewardSummary OfSquares(double count, double mean, double squares) =>
        new(count, count * mean, mean, squares) { IsNumeric = true, NonZero = double.NaN };

    public static RewardSummary OfBareTotal(double count, double sum) =>
        new(count, sum, count > 0 ? sum / count : 0, 0) { IsNumeric = true, BareTotals = Math.Min(1, count) };

    public static RewardSummary Total(IEnumerable<RewardSummary> parts) =>
        parts.Aggregate(default(RewardSummary), (sum, part) => sum.Plus(part));

    /// <summary>In place, since this runs for every row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in RewardSummary more)
    {
        double count = Count + more.Count, step = more.Mean - Mean;
        double weight = more.Count == 0 ? 0 : more.Count / count;
        bool hasStraySum = (Count == 0 && Sum != 0) || (more.Count == 0 && more.Sum != 0);
        Squares = Squares + more.Squares + step * step * Count * weight;
        Sum += more.Sum;
        Mean = hasStraySum && count > 0 ? Sum / count : Mean + step * weight;
        Count = count;
        IsNumeric |= more.IsNumeric;
        NonZero += more.NonZero;
        BareTotals += more.BareTotals;
    }

    public readonly RewardSummary Plus(in RewardSummary more)
    {
        var sum = this;
        sum.Add(more);
        return sum;
    }

    /// <summary>
    /// What a running total has gained since an earlier one, so that the earlier plus the gain is this.
    /// </summary>
    public readonly RewardSummary Minus(RewardSummary earlier)
    {
        double count = Count - earlier.Count, sum = Sum - earlier.Sum;
        if (!IsNumeric)
            return OfSuccesses(sum, count);
        if (BareTotals > 0)
            return OfBareTotal(count, sum);
        var gain = OfSquares(count, count > 0 ? sum / count : 0, 0) with { Sum = sum };
        return gain with { Squares = Squares - earlier.Plus(gain).Squares };
    }

    public readonly ArmData ToArm(string name, bool numeric)
    {
        // 0.1 + 0.2 successes are 0.3.
        if (!numeric)
            return ArmData.Fractional(name, double.IsInteger(Sum) ? Sum : Math.Round(Sum, 9), (long)Count);
        double sd = Math.Sqrt(Math.Max(0, Squares) / ((BareTotals > 0 ? BareTotals : Count) - 1));
        return BareTotals > 0 ? ArmData.FromTotals(name, (long)Count, Mean, sd, (long)BareTotals)
            : double.IsNaN(NonZero) ? ArmData.Numeric(name, (long)Count, Mean, sd)
            : ArmData.WithZeros(name, (long)Count, Mean, sd, (long)NonZero);
    }
}
