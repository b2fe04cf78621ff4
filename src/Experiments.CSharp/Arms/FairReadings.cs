using R2Bandit.Experiments.Notes;
using R2Bandit.Experiments.Observations;

namespace R2Bandit.Experiments.Arms;

/// <summary>
/// Where the rows allow two fair readings, and the user has not chosen, decides both. If they name different winners,
/// it refuses and shows them. Each question that a file can leave open is one row of <see cref="Questions"/>.
/// </summary>
internal sealed class FairReadings(Gathering gathering, PeriodGrouping grouping, Reading usual, ArmData[] usualArms)
{
    // Readings name different winners if one puts an arm's P(best) above the first and the other below the second.
    private const double Winner = 0.95, NoWinner = 0.5;

    /// <summary>Segments that move an arm's P(best) by less than this are not worth a note.</summary>
    private const double NotableChange = 0.1;

    /// <summary>A segment that should have this many rewards other than its one value is not so by chance.</summary>
    private const double Expected = 10;

    private readonly ReadingOptions options = gathering.Options;

    /// <param name="blanksAreOpen">Whether blanks were left out for want of a sign that they are zeros.</param>
    /// <param name="sharedUsers">How many users were seen in several arms.</param>
    /// <param name="possibleArms">Rows that were left out as totals, but do not add up.</param>
    /// <param name="notes">Receives the segments that matter, though not to who wins.</param>
    public void Check(bool blanksAreOpen, int sharedUsers, List<ArmRows> possibleArms, ICollection<ReadingNote> notes)
    {
        Dictionary<string, double>? first = null;
        foreach (var question in Questions(blanksAreOpen, sharedUsers, possibleArms))
        {
            first ??= Chances(() => usualArms);
            if (first is null)
                return;
            if (Chances(() => grouping.Arms(question.Other, [])) is not { } second)
                continue;
            (string Arm, double One, double Other)[] arms =
            [
                .. first.Keys.Union(second.Keys)
                    .Select(arm => (arm, first.GetValueOrDefault(arm), second.GetValueOrDefault(arm))),
            ];
            if (arms.Any(arm => Math.Max(arm.One, arm.Other) > Winner && Math.Min(arm.One, arm.Other) < NoWinner))
            {
                throw Message.Choice(
                    $"{question.Cause}, and which arm wins depends on how that is read.",
                    [Show(question.UsualWay, first), Show(question.OtherWay, second)]);
            }

            var (name, one, other) = arms.MaxBy(arm => Math.Abs(arm.One - arm.Other));
            if (question.Other.Within != usual.Within && Math.Abs(one - other) > NotableChange)
            {
                var column = gathering.Segments[question.Other.Within!.Value];
                notes.Add(new(NoteKind.UnevenSegments, column.Name, name)
                {
                    Numbers = [one, other],
                    Flags = column.Flags,
                });
            }
        }
    }

    private IEnumerable<Question> Questions(bool blanksAreOpen, int sharedUsers, List<ArmRows> possibleArms)
    {
        if (blanksAreOpen)
        {
            var rows = usual.Rows.FindAll(each => each.EmptyLines.Count > 0);
            var lines = LineSet.Union(rows.Select(each => each.EmptyLines));
            yield return new(
                $"{rows[0].Layout.Quote(rows[0].Layout.Outcome)} is empty in {lines.Count:N0} of the rows, first on "
                    + $"line {lines.First[0]}",
                "--blank skip if the outcome is not known",
                "--blank zero if there was none, as for a visitor who bought nothing",
                usual with { BlanksAreZero = true });
        }

        if (sharedUsers > 0 && options.KeepsSharedUsers is null)
        {
            yield return new(
                $"{sharedUsers:N0} of the users were seen in more than one arm",
                "--shared-users drop leaves them out, which favours one arm if the split is uneven",
                "--shared-users first counts each for the first arm",
                usual with { KeepsSharedUsers = true });
        }

        foreach (var rows in possibleArms)
        {
            yield return new(
                $"{Message.Quote(rows.Name)} (line {rows.Lines.First[0]}) is named like a total but does not add up",
                $"--exclude {Message.Quote(rows.Name)} if it is a total",
                $"--add-arm {Message.Quote(rows.Name)} if it is an arm",
                usual with { Rows = [.. usual.Rows, rows] });
        }

        foreach (var (place, column) in gathering.Segments.Index())
        {
            if (options.Within is null && column is { IsGivenUp: false, Values.Count: > 1 }
                && usual with { Within = place } is var within && Confounds(within, column))
            {
                yield return new(
                    $"The split and the base rate both differ along the column {Message.Quote(column.Name)}",
                    "--within none adds the rows up, as is right if the arm affects that column",
                    $"{column.Flags} compares the arms within each of its values",
                    within);
            }
        }
    }

    /// <summary>
    /// The same test as for periods. A column that gives the outcome away, such as the means of payment, is no segment.
    /// </summary>
    private bool Confounds(Reading within, SegmentColumn column)
    {
        var cells = column.Values.Select((_, segment) => within.Rewards(gathering.Grid, [], segment).Values
            .Select(arm => arm.Total).ToArray()).ToArray();
        var totals = Array.ConvertAll(cells, RewardSummary.Total);
        var all = RewardSummary.Total(totals);
        // Of the rewards that are not 0, or of the rarer of 0 and 1: about their share.
        double scale = all.IsNumeric ? all.Sum * all.Mean / all.Squares : Math.Min(all.Mean, 1 - all.Mean);
        if (totals.Any(segment => segment.Squares == 0 && segment.Mean is 0 or 1 && segment.Count * scale > Expected)
            || cells.Any(segment => segment.Any(cell => !cell.IsPossible)))
        {
            return false;
        }

        var arms = cells[0].Select((_, arm) => ArmData.FromPeriods(
            $"{arm}",
            cells.Index().ToDictionary(each => $"{each.Index}", each => Data(each.Item[arm]))));
        return PeriodCheck.Of([.. arms]) is { UnlinkedArms.Count: 0, IsConfounded: true };

        ArmData Data(RewardSummary cell) => options.AreCounts
            ? ArmData.Numeric("", (long)cell.Count, cell.Mean, Math.Sqrt(all.Mean))
            : cell.ToArm("", all.IsNumeric);
    }

    /// <summary>Each arm's P(best), or null for a reading that cannot be decided.</summary>
    private Dictionary<string, double>? Chances(Func<ArmData[]> read)
    {
        var deciding = new DecisionOptions
        {
            Policy = Policy.Greedy,
            Minimize = options.Deciding.Minimize,
            Prior = options.Deciding.Prior,
            ArmPriors = options.Deciding.ArmPriors,
            WithinPeriods = options.WithinPeriods,
        };
        try
        {
            return Decision.Make(read(), deciding, new RunControl { Cancellation = options.Cancellation })
                .Arms.ToDictionary(arm => arm.Data.Name, arm => arm.ProbabilityBest);
        }
        catch (BanditInputException)
        {
            return null;
        }
    }

    private static string Show(string way, Dictionary<string, double> chances)
    {
        var (leader, chance) = chances.MaxBy(arm => arm.Value);
        string percent = chance > 0.999 ? "over 99.9" : $"{100 * chance:0.0}";
        return $"{way}: {Message.Quote(leader)} leads, with P(best) {percent}%";
    }

    private sealed record Question(string Cause, string UsualWay, string OtherWay, Reading Other);
}
