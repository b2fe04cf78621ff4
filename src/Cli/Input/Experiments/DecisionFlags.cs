using System.CommandLine;
using System.Globalization;
using R2Bandit.Cli.Input.Experiments.Cells;

namespace R2Bandit.Cli.Input.Experiments;

/// <summary>The options that say how to decide, once the data are read.</summary>
internal sealed class DecisionFlags
{
    private readonly Option<int?> batch = Flags.Whole<int>(
        "--batch", "B", "Plan for this many pulls before the data are looked at again. Default: one pull.");

    private readonly Option<string[]> floors = new("--floor")
    {
        Description = "The share that every arm is sure of, such as 0.05, or one arm's, such as control=0.2. "
            + "Repeat it for more. Default: 0.",
        HelpName = "[ARM=]F",
    };

    private readonly Option<bool> minimize =
        new("--minimize", "--minimise") { Description = "Lower outcomes are better." };

    private readonly Option<string[]> priors = new("--prior")
    {
        Description = "Each arm's prior: beta:2,130 for a rate, normal:40,sd=10 for a numeric outcome. One arm's: "
            + "control=beta:30,970. Repeat it for more. Default: flat.",
        HelpName = "[ARM=]BELIEF",
    };

    private readonly Option<string> policy = new("--policy")
    {
        Description = "r2, ids, ts, near-optimal with --horizon, or any other policy that solve takes. "
            + "Default: r2 for two arms, ids for more.",
        HelpName = "POLICY",
    };

    private readonly Option<int?> horizon = Flags.Whole<int>(
        "--horizon", "T", "All the pulls that remain, this batch included, for --policy near-optimal or optimal.");

    public IEnumerable<Option> All => [batch, floors, minimize, priors, policy, horizon];

    public DecisionOptions Read(ParseResult parsed)
    {
        var (floor, armFloors) = ByArm(parsed, floors, ParseFloor);
        var (prior, armPriors) = ByArm(parsed, priors, text => ArmSyntax.ParseBelief(text, noiseSd: 1));
        return new DecisionOptions
        {
            Policy = parsed.GetValue(policy) is { } name ? Policy.Parse(name) : null,
            Batch = parsed.GetValue(batch),
            Floor = floor ?? 0,
            ArmFloors = armFloors,
            Minimize = parsed.GetValue(minimize),
            Prior = prior,
            ArmPriors = armPriors,
            Horizon = parsed.GetValue(horizon),
        };
    }

    /// <summary>The value for all arms, and those for single arms; each null if none is given.</summary>
    private static (T? Plain, Dictionary<string, T>? Named) ByArm<T>(
        ParseResult parsed, Option<string[]> option, Func<string, T> parse)
        where T : struct
    {
        T? plain = null;
        Dictionary<string, T> named = [];
        foreach (var (arm, text) in (parsed.GetValue(option) ?? []).Select(ArmSyntax.SplitName))
        {
            if (arm is null ? plain is not null : !named.TryAdd(CellText.Name(arm), parse(text)))
            {
                throw new BanditInputException(
                    $"{option.Name} is given twice for {(arm is null ? "all arms" : $"'{arm}'")}.");
            }

            plain = arm is null ? parse(text) : plain;
        }

        return (plain, named.Count > 0 ? named : null);
    }

    private static double ParseFloor(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double floor)
            ? floor
            : throw new BanditInputException($"--floor takes a share with a decimal point, as in 0.05, not '{text}'.");
}
