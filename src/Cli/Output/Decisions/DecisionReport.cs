using R2Bandit.Cli.Input.Experiments;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Output.Decisions;

/// <summary>
/// A decision with the data and options behind it, and the sentences that the table and the plot share.
/// </summary>
internal sealed record DecisionReport(Experiment Experiment, DecisionOptions Options, Decision Decision)
{
    public bool IsBinary => Decision.Arms[0].Posterior.Kind == BeliefKind.Beta;

    public string Outcome => Experiment.Layout.Name(Experiment.Layout.Outcome);

    public string Source
    {
        get
        {
            var layout = Experiment.Layout;
            var columns = layout.Roles.Select(role => $"{role.ToString().ToLowerInvariant()} in {layout.Quote(role)}");
            return $"Read {Wording.Count(Experiment.Rows, "row")}: {string.Join(", ", columns)}.";
        }
    }

    public string Model =>
        $"{(IsBinary ? "Binary" : "Numeric")} rewards, {(Options.Minimize ? "lower" : "higher")} is better, "
        + $"prior {Options.Prior?.ToString() ?? (IsBinary ? "beta:1,1" : "flat")}.";

    public string Plan =>
        $"Policy {Decision.Policy.Name}, {Decision.Method}"
        + (Options.Floor > 0 ? $", with a floor of {100 * Options.Floor:G6}%." : ".");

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
        < 0.00005 => "<0.01%",
        >= 0.99995 => ">99.99%",
        _ => $"{100 * share:0.00}%",
    };
}
