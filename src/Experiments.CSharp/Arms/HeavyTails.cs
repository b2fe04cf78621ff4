using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>Notices when a few rewards hold most of an arm's variance: its mean and its sd then rest on luck.</summary>
internal static class HeavyTails
{
    /// <summary>Tuned. Below this, one reward often holds half the variance of any law.</summary>
    private const int LeastRewards = 10;

    // Tuned. The extreme must lie this many times as far from the mean as any arm's ordinary rewards. Where sales are
    // rare, several ordinary ones hold half the variance as a rule, so several must stand out more than one alone.
    private const double LeastGapOfOne = 3;
    private const double LeastGapOfSeveral = 4;

    public static ReadingNote? Note(IEnumerable<ArmRows> kept, IReadOnlyDictionary<string, ArmPeriods> arms)
    {
        var byName = kept.ToLookup(rows => rows.Name, rows => rows.Extremes);
        foreach (int sign in (int[])[1, -1])
        {
            Tail TailOf(IGrouping<string, Extremes> arm) => new(
                arm.Key, arms[arm.Key].Total, sign, [.. arm.SelectMany(rows => rows.Tail(sign)).OrderDescending()]);
            Tail[] tails = [.. byName.Select(TailOf).Where(tail => tail.Values.Length > 0)];

            // "A few" is one reward in twenty, up to five; in a long file also one in a hundred, up to twenty.
            if ((Find(tails, count => Math.Clamp(count / 20, 1, 5))
                ?? Find(tails, count => Math.Clamp(count / 100, 1, Extremes.Kept - 1))) is { } note)
            {
                return note;
            }
        }

        return null;
    }

    private static ReadingNote? Find(Tail[] tails, Func<double, double> few)
    {
        if (Ordinary(tails, few) is not { } ordinary)
            return null;
        var large = tails.Where(tail => tail.All.Count >= LeastRewards);
        foreach (var tail in large.OrderByDescending(tail => tail.Values[0]))
        {
            double held = 0;
            foreach (var (index, value) in tail.Values.Take((int)few(tail.All.Count)).Index())
            {
                held += Math.Pow(value - tail.Mean, 2);
                double gap = index == 0 ? LeastGapOfOne : LeastGapOfSeveral;
                if (value > ordinary && held > tail.All.Squares / 2 && tail.StandsOutFrom(ordinary, gap))
                    return tail.Describe(index + 1, held, ordinary);
            }
        }

        return null;
    }

    /// <summary>
    /// The highest reward once each arm's top few are set aside. Where that leaves only zeros, sales are rare, and it
    /// is the middle one of the sales.
    /// </summary>
    private static double? Ordinary(Tail[] tails, Func<double, double> few)
    {
        double[] next = [.. tails.SelectMany(tail => tail.Values.Skip((int)few(tail.All.Count)).Take(1))];
        double[] sales = [.. tails.SelectMany(tail => tail.Values).Where(value => value > 0).Order()];
        return next.Length == 0 ? null
            : next.Max() == 0 && sales.Length > 0 && tails[0].Sign > 0 ? sales[(sales.Length - 1) / 2]
            : next.Max();
    }

    /// <summary>An arm's most extreme rewards, multiplied by the sign so that they are the highest.</summary>
    private sealed record Tail(string Arm, RewardSummary All, int Sign, double[] Values)
    {
        public double Mean => Sign * All.Mean;

        public bool StandsOutFrom(double ordinary, double gap)
        {
            double meanOfRest = Mean - (Values[0] - Mean) / (All.Count - 1);
            return Values[0] - meanOfRest >= gap * (ordinary - meanOfRest);
        }

        public ReadingNote Describe(int count, double held, double ordinary) => new(NoteKind.HeavyTail, Arm)
        {
            Count = count,
            Numbers = [All.Count, Sign * Values[0], held / All.Squares],
            Flags = Sign > 0 ? FormattableString.Invariant($"--cap {ordinary:G15}") : null,
        };
    }
}
