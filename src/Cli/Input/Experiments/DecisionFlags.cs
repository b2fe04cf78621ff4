using System.CommandLine;
using System.Globalization;
using R2Bandit.Experiments;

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
        Description = "Each arm's prior: beta:2,130 for a rate, normal:40,sd=10 for a numeric outcome, gamma:2,1 "
            + "for counts. One arm's: control=beta:30,970. Repeat it for more. Default: flat.",
        HelpName = "[ARM=]BELIEF",
    };

    private readonly Option<string> policy = new("--policy")
    {
        Description = "r2, ids, ts, near-optimal with --horizon, or any other policy that solve takes. "
            + "Default: r2 for two arms, where it has the least regret bound; ids for more, where it does as well "
            + "and needs no solving.",
        HelpName = "POLICY",
    };

    private readonly Option<int?> horizon = Flags.Whole<int>(
        "--horizon", "T", "All the pulls that remain, this batch included, for --policy near-optimal or optimal.");

    private readonly Option<string> control =
        new("--control") { Description = "Also give each other arm's lift against this one.", HelpName = "ARM" };

    private readonly Option<double?> level = Flags.Real("--level", "L", "The level of every interval. Default: 0.95.");

    private readonly Option<string[]> planned = new("--planned")
    {
        Description = "The share of the traffic that an arm was meant to get, to test the split. Repeat it for more.",
        HelpName = "ARM=SHARE",
    };

    public IEnumerable<Option> All => [batch, floors, minimize, priors, policy, horizon, control, level, planned];

    public DecisionOptions Read(ParseResult parsed)
    {
        var (floor, armFloors) = ByArm(parsed, floors, text => ParseShare(text, floors));
        var (prior, armPriors) = ByArm(parsed, priors, text => ArmSyntax.ParseBelief(text, noiseSd: 1));
        var (unnamed, plannedShares) = ByArm(parsed, planned, text => ParseShare(text, planned));
        if (unnamed is not null)
            throw new BanditInputException($"--planned needs an arm's name, as in control={unnamed}.");
        var options = new DecisionOptions
        {
            Policy = parsed.GetValue(policy) is { } name ? Policy.Parse(name) : null,
            Batch = parsed.GetValue(batch),
            Floor = floor ?? 0,
            ArmFloors = armFloors,
            Minimize = parsed.GetValue(minimize),
            Prior = prior,
            ArmPriors = armPriors,
            Horizon = parsed.GetValue(horizon),
            Control = parsed.GetValue(control) is { } arm ? Experiment.ArmName(arm) : null,
            PlannedShares = plannedShares,
        };
        return options with { Level = parsed.GetValue(level) ?? options.Level };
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
            if (arm is null ? plain is not null : !named.TryAdd(Experiment.ArmName(arm), parse(text)))
            {
                throw new BanditInputException(
                    $"{option.Name} is given twice for {(arm is null ? "all arms" : $"'{arm}'")}.");
            }

            plain = arm is null ? parse(text) : plain;
        }

        return (plain, named.Count > 0 ? named : null);
    }

    private static double ParseShare(string text, Option option) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double share)
            ? share
            : throw new BanditInputException(
                $"{option.Name} takes a share with a decimal point, as in 0.05, not '{text}'.");
}
