using System.Text.Json.Nodes;

namespace R2Bandit.Cli.Output.Decisions;

/// <summary>A decision with every digit, for programs: as JSON and as CSV.</summary>
internal static class DecisionData
{
    private static readonly (string Name, Func<ArmDecision, CsvCell> Cell)[] CsvColumns =
    [
        ("arm", arm => arm.Data.Name),
        ("trials", arm => (double)arm.Data.Trials),
        ("successes", arm => (double?)arm.Data.Successes),
        ("observed_mean", arm => arm.Data.Mean),
        ("observed_sd", arm => arm.Data.StandardDeviation),
        ("mean", arm => arm.Posterior.Mean),
        ("interval_low", arm => arm.Interval.Low),
        ("interval_high", arm => arm.Interval.High),
        ("probability_best", arm => arm.ProbabilityBest),
        ("expected_loss", arm => arm.ExpectedLoss),
        ("allocation", arm => arm.Allocation),
        ("next", arm => (double?)arm.Next),
        ("fractional_successes", arm => arm.Data.FractionalSuccesses),
        ("lift", arm => arm.Lift),
        ("lift_low", arm => arm.LiftInterval?.Low),
        ("lift_high", arm => arm.LiftInterval?.High),
        ("probability_beats_control", arm => arm.ProbabilityBeatsControl),
    ];

    public static JsonObject ToJson(DecisionReport report) => new()
    {
        ["policy"] = report.Decision.Policy.Name,
        ["method"] = report.Decision.Method,
        ["rewards"] = report.Rewards.Name,
        ["batch"] = report.Options.Batch,
        ["arms"] = Json.List(report.Decision.Arms, ToJson),
        ["withinPeriods"] = report.Decision.WithinPeriods,
        ["notes"] = Json.List(report.ReadingNotes.Select(NoteWording.Of).Concat(report.DecisionNotes), note => note),
        ["commitLoss"] = Json.Number(report.Decision.CommitLoss),
        ["worthTesting"] = report.Decision.WorthTesting,
        ["modelFits"] = report.Decision.ModelFits,
        ["splitFits"] = report.Decision.SplitFits,
        ["within"] = report.Within,
        ["control"] = report.Options.Control,
        ["level"] = report.Options.Level,
    };

    public static CsvTable ToCsv(Decision decision) => new(
        Array.ConvertAll(CsvColumns, column => column.Name),
        decision.Arms.Select(arm => Array.ConvertAll(CsvColumns, column => column.Cell(arm))));

    private static JsonObject ToJson(ArmDecision arm)
    {
        var fields = new JsonObject
        {
            ["name"] = arm.Data.Name,
            ["trials"] = arm.Data.Trials,
            ["successes"] = arm.Data.Successes,
            ["fractionalSuccesses"] = arm.Data.FractionalSuccesses,
            ["observedMean"] = Json.Number(arm.Data.Mean),
            ["observedSd"] = Json.Number(arm.Data.StandardDeviation),
            ["mean"] = Json.Number(arm.Posterior.Mean),
            ["interval"] = Json.Numbers([arm.Interval.Low, arm.Interval.High]),
            ["probabilityBest"] = Json.Number(arm.ProbabilityBest),
            ["expectedLoss"] = Json.Number(arm.ExpectedLoss),
            ["allocation"] = Json.Number(arm.Allocation),
        };
        if (arm.Next is { } next)
            fields["next"] = next;
        if (arm.ProbabilityBeatsControl is { } beats)
        {
            fields["lift"] = Json.Number(arm.Lift);
            fields["liftInterval"] = arm.LiftInterval is var (low, high) ? Json.Numbers([low, high]) : null;
            fields["probabilityBeatsControl"] = beats;
        }

        return fields;
    }
}
