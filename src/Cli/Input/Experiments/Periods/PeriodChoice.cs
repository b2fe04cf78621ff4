using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Experiments.Periods;

/// <summary>Turns the arms' rewards into the library's data, by period if adding them up would mislead.</summary>
/// <param name="source">Null if the rows have no periods.</param>
/// <param name="grid">The periods' keys.</param>
/// <param name="options">What the user asked for.</param>
/// <param name="notes">Receives what was chosen, unless that is the plain sum.</param>
internal sealed class PeriodChoice(PeriodSource? source, PeriodGrid grid, ReadingOptions options, List<string> notes)
{
    /// <summary>Tuned. Logistic regression overstates effects by about 1/n in periods of n observations.</summary>
    private const int LeastBinaryPeriod = 20;

    /// <summary>Tuned. Days are cut into hours only so far as to leave this many trials in each part.</summary>
    private const int LeastPartOfDay = 200;

    private bool IsAskedFor => options.Period is not null;

    public (ArmData[] Arms, bool WithinPeriods) Choose(
        OrderedDictionary<string, ArmPeriods> arms, bool numeric, bool isLog)
    {
        ArmData[] sums = [.. arms.Select(arm => arm.Value.Total.ToArm(arm.Key, numeric))];
        if (source is null || options.AddsPeriodsUp || sums.Count(arm => arm.Trials > 0) < 2 || HasTooManyLabels())
            return (sums, false);

        int leastTrials = !isLog ? 0 : numeric ? 2 * arms.Count : LeastBinaryPeriod;
        var ways = grid.Groupings(arms.Values.SelectMany(arm => arm.Keys));
        var chosen = ways.Skip(1).Select(finer => Group(arms, numeric, finer, Math.Max(leastTrials, LeastPartOfDay)))
            .FirstOrDefault(finer => finer.Check is { IsConfounded: true, UnlinkedArms.Count: 0 })
            ?? Group(arms, numeric, ways[0], leastTrials);
        return chosen.Periods > 1 && Compares(chosen) ? (chosen.Arms, true) : (sums, false);
    }

    private Grouping Group(
        OrderedDictionary<string, ArmPeriods> arms, bool numeric, Func<long, long> periodOf, int leastTrials)
    {
        var widen = Widening(arms.Values, periodOf, leastTrials);
        var periods = arms.Values.Select(arm => arm.Regroup(widen, grid)).ToArray();
        ArmData[] dated =
        [
            .. arms.Keys.Zip(periods, (name, arm) => ArmData.FromPeriods(
                name, arm.ToDictionary(period => $"{period.Key}", period => period.Value.ToArm(name, numeric)))),
        ];
        int count = periods.SelectMany(arm => arm.Keys).Distinct().Count();
        return new Grouping(dated, PeriodCheck.Of(dated), count, periods.Any(arm => arm.Count > 1));
    }

    private bool Compares(Grouping grouping)
    {
        var check = grouping.Check;
        if (check.UnlinkedArms.Count > 0)
        {
            string fault = $"No period in {source} links {Wording.QuoteAll(check.UnlinkedArms, 5)} to the other arms";
            if (source != PeriodSource.Files && (IsAskedFor || check.IsConfounded))
            {
                throw new BanditInputException(
                    $"{fault}{(IsAskedFor ? "" : ", and the base rate moves")}, so they cannot be compared. Run them "
                    + "side by side, or leave some out with --exclude. --period none adds all rows up, and takes any "
                    + "change over time for a difference between arms.");
            }

            if (source!.IsNamedSo || check.IsConfounded || (grouping.ArmsLast && source != PeriodSource.Files))
                notes.Add($"{fault}, so any change over time is taken for a difference between arms.");
            return false;
        }

        if (check.IsConfounded && !IsAskedFor)
        {
            notes.Add(
                $"The base rate and the split both move over the {grouping.Periods:N0} periods in {source}, so the "
                + "arms are compared within periods. --period none adds all rows up.");
        }

        return IsAskedFor || check.IsConfounded;
    }

    private bool HasTooManyLabels()
    {
        if (!grid.HasOverflowed)
            return false;
        string fault = $"{source} has over {PeriodGrid.MostPeriods:N0} values that are neither dates nor whole numbers";
        if (IsAskedFor)
            throw new BanditInputException($"--period: {fault}.");
        notes.Add($"{fault}, so all rows are added up.");
        return true;
    }

    /// <summary>Maps keys to periods, and joins neighbours until each period has the least number of trials.</summary>
    private Func<long, long> Widening(IEnumerable<ArmPeriods> arms, Func<long, long> periodOf, int leastTrials)
    {
        var trials = arms.SelectMany(arm => arm)
            .AggregateBy(cell => periodOf(cell.Key), 0.0, (sum, cell) => sum + cell.Value.Count).ToDictionary();
        Dictionary<long, long> joined = [];
        var (open, held, left) = (PeriodGrid.None, double.PositiveInfinity, trials.Values.Sum());
        foreach (long period in grid.InOrder(trials.Keys))
        {
            if (held >= leastTrials && left >= leastTrials)
                (open, held) = (period, 0);
            (joined[period], held, left) = (open, held + trials[period], left - trials[period]);
        }

        return key => joined[periodOf(key)];
    }

    /// <summary>The arms' data in some number of periods, and whether any arm lasts for more than one.</summary>
    private sealed record Grouping(ArmData[] Arms, PeriodCheck Check, int Periods, bool ArmsLast);
}
