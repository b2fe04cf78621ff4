using System.CommandLine;
using System.Globalization;

namespace R2Bandit.Cli.Input;

/// <summary>What regret and simulate are both asked.</summary>
internal sealed record ComparisonRequest(
    NamedArms Arms, Policy[] Policies, int Horizon, int? Truncation, double Power, double[]? Truth,
    double Declare);

/// <summary>The arguments and options that regret and simulate share.</summary>
internal sealed class ComparisonArguments
{
    private const double UsualLevel = 0.95;

    private readonly ArmArguments arms;
    private readonly Option<int?> horizon = Flags.Whole<int>("--horizon", "T", "The number of rounds. Required.");
    private readonly Option<string[]> policies = Flags.Policies("r2, ts and ids for two arms; ts and ids for more");
    private readonly Option<string> truth = new("--truth")
    {
        Description = "The arms' true means, as in 0.3,0.5. The policies still start from the arms' beliefs. "
            + "Default: average over the beliefs.",
        HelpName = "MEANS",
    };

    private readonly Option<int?> truncation = Flags.Truncation();
    private readonly Option<double?> power = Flags.Power();
    private readonly Option<double?> declare = Flags.Real(
        "--declare", "L", $"The P(best) that declares an arm the winner at the end. Default: {UsualLevel}.");

    // Every point of a study has the default policies of the first.
    private Policy[]? usual;

    /// <summary>Adds the shared options to the command, with its own after the horizon.</summary>
    public ComparisonArguments(Command command, Terminal terminal, params Option[] own)
    {
        foreach (var option in (Option[])[horizon, .. own, policies, truth, declare, truncation, power])
            command.Add(option);
        arms = new ArmArguments(command, terminal);
    }

    public ComparisonRequest Read(ParseResult parsed)
    {
        var named = arms.Read(parsed);
        usual ??= named.JointHasR2 ?? named.Names.Count == 2
            ? [Policy.R2, Policy.ThompsonSampling, Policy.Ids]
            : [Policy.ThompsonSampling, Policy.Ids];
        return new ComparisonRequest(
            named,
            parsed.ReadPolicies(policies) is [_, ..] given ? given : usual,
            parsed.GetValue(horizon)
                ?? throw new BanditInputException("--horizon is missing. Give the rounds, as in --horizon 100."),
            parsed.GetValue(truncation),
            parsed.GetValue(power) ?? 2,
            parsed.GetValue(truth) is { } means ? ParseTruth(means, named) : null,
            parsed.GetValue(declare) ?? UsualLevel);
    }

    private static double[] ParseTruth(string text, NamedArms arms)
    {
        string[] parts = text.Split(',');
        if (parts.Length != arms.Names.Count)
        {
            throw new BanditInputException(
                $"--truth '{text}' must have {arms.Names.Count} means, not {parts.Length}. "
                + "Give one for each arm, with decimal points and commas between them, as in 0.3,0.5.");
        }

        return Array.ConvertAll(parts, part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double mean)
            && double.IsFinite(mean)
                ? mean
                : throw new BanditInputException($"--truth '{text}': '{part}' is not a finite number such as 0.3."));
    }
}
