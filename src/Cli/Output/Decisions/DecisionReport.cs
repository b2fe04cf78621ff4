using R2Bandit.Cli.Input.Experiments;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Decisions;

/// <summary>
/// A decision with the data and options behind it, and the sentences that the table and the plot share.
/// </summary>
internal sealed record DecisionReport(Experiment Experiment, DecisionOptions Options, Decision Decision)
{
    /// <summary>The least share that does not round to 0.00%.</summary>
    public const double LeastShown = 0.00005;

    public bool IsBinary => Decision.Arms[0].Posterior.Kind == BeliefKind.Beta;

    public string Outcome => Experiment.Outcome;

    public string Model =>
        $"{(IsBinary ? "Binary" : "Numeric")} rewards, {(Options.Minimize ? "lower" : "higher")} is better, "
        + $"prior {Options.Prior?.ToString() ?? (IsBinary ? "beta:1,1" : "flat")}"
        + $"{ForArms(Options.ArmPriors, prior => $"{prior}")}.";

    public string Plan =>
        $"Policy {Decision.Policy.Name}, {Decision.Method}"
        + (Options.Floor > 0 || Options.ArmFloors is not null ? $", with a floor of {100 * Options.Floor:G6}%" : "")
        + $"{ForArms(Options.ArmFloors, floor => $"{100 * floor:G6}%")}.";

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

    private static string ForArms<T>(IReadOnlyDictionary<string, T>? values, Func<T, string> show) => values is null
        ? ""
        : $" ({string.Join(", ", values.Select(arm => $"{show(arm.Value)} for {Wording.Quote(arm.Key)}"))})";
}
