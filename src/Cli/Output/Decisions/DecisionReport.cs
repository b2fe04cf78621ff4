using R2Bandit.Cli.Text;
using R2Bandit.Experiments;

namespace R2Bandit.Cli.Output.Decisions;

/// <summary>
/// A decision with the data and options behind it, and the sentences that the table and the plot share.
/// </summary>
internal sealed record DecisionReport(
    Experiment Experiment, ReadingOptions Reading, IReadOnlyList<ReadingNote> ReadingNotes, Decision Decision)
{
    /// <summary>The least share that does not round to 0.00%.</summary>
    public const double LeastShown = 0.00005;

    public DecisionOptions Options => Experiment.Deciding;

    /// <summary>What the rewards are called, their flat prior, and whether means are shown as percentages.</summary>
    public (string Name, string FlatPrior, bool IsBinary) Rewards => Decision.Arms[0].Posterior.Kind switch
    {
        BeliefKind.Beta => ("binary", "beta:1,1", true),
        BeliefKind.Gamma => ("count", "for each arm", false),
        BeliefKind.Gaussian or BeliefKind.Known or BeliefKind.Marginal => ("numeric", "flat", false),
    };

    public bool IsBinary => Rewards.IsBinary;

    public string Outcome => Reading.IsWide && Experiment.Columns[0] is [_]
        ? "reward"
        : Experiment.Columns[0].First(column => column.Role != ColumnRole.Arm).Name;

    /// <summary>The column within whose segments the arms were compared, if any.</summary>
    public string? Within => ReadingOptions.None.Equals(Reading.Within, StringComparison.OrdinalIgnoreCase)
        ? null
        : Reading.Within;

    /// <summary>The decision's own notes, and which periods they speak of.</summary>
    public IEnumerable<string> DecisionNotes =>
        Decision.ModelFits == false || (Decision.WithinPeriods && Reading.Period is null && Within is null)
            ? Decision.Notes.Append($"The periods are those in {Periods}. --period none adds all rows up.")
            : Decision.Notes;

    /// <summary>The rows and columns that the data came from.</summary>
    public string Source
    {
        get
        {
            string?[] parts =
            [
                Reading.IsWide
                    ? "a column for each arm"
                    : string.Join("; ", Experiment.Columns.Select(Describe).Distinct()),
                Reading.IsCumulative ? "as running totals" : null,
                Reading.Unit is { } unit ? $"one observation for each {Wording.Quote(unit)}" : null,
                Reading.Cap is { } cap ? $"capped at {cap}" : null,
                Decision.WithinPeriods ? $"periods in {Periods}" : null,
                Within is { } within ? $"segments in {Wording.Quote(within)}" : null,
            ];
            string count = Wording.Count(Experiment.RowCount, Reading.IsWide ? "value" : "row");
            return $"Read {count}: {string.Join(", ", parts.OfType<string>())}.";
        }
    }

    public string Model =>
        $"{char.ToUpperInvariant(Rewards.Name[0])}{Rewards.Name[1..]} rewards, "
        + $"{(Options.Minimize ? "lower" : "higher")} is better, prior {Options.Prior?.ToString() ?? Rewards.FlatPrior}"
        + $"{ForArms(Options.ArmPriors, prior => $"{prior}")}.";

    public string Plan =>
        $"Policy {Decision.Policy.Name}, {Decision.Method}"
        + (Options.Floor > 0 || Options.ArmFloors is not null ? $", with a floor of {100 * Options.Floor:G6}%" : "")
        + $"{ForArms(Options.ArmFloors, floor => $"{100 * floor:G6}%")}.";

    private string Periods => Experiment.PeriodColumns.Count > 0
        ? Wording.List(Experiment.PeriodColumns.Select(name => Wording.Quote(name)))
        : "the files";

    public Report ToReport() =>
        new(output => DecisionTable.Write(this, output), json => DecisionData.ToJson(this).WriteTo(json))
        {
            Csv = () => DecisionData.ToCsv(Decision),
            Plot = () => DecisionFigure.Render(this),
        };

    /// <summary>A probability as a percentage that never rounds a possibility to 0 or to 100.</summary>
    public static string Percent(double share, bool canBeCertain = true) => share switch
    {
        0 when canBeCertain => "0%",
        1 when canBeCertain => "100%",
        < LeastShown => "<0.01%",
        >= 0.99995 => ">99.99%",
        _ => $"{100 * share:0.00}%",
    };

    private static string Describe(IReadOnlyList<(ColumnRole Role, string Name)> columns) =>
        (columns[0].Role == ColumnRole.Arm ? "" : "arm in the file's name, ")
        + string.Join(", ", columns.Select(column =>
            $"{(column.Role == ColumnRole.SumSquares ? "sum of squares" : $"{column.Role}".ToLowerInvariant())} in "
            + Wording.Quote(column.Name)));

    private static string ForArms<T>(IReadOnlyDictionary<string, T>? values, Func<T, string> show) => values is null
        ? ""
        : $" ({string.Join(", ", values.Select(arm => $"{show(arm.Value)} for {Wording.Quote(arm.Key)}"))})";
}
