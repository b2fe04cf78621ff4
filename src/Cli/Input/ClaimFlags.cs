using System.CommandLine;
using System.Globalization;
using Microsoft.FSharp.Core;
using R2Bandit.Cli.Input.Priors;
using R2Bandit.Verification;

namespace R2Bandit.Cli.Input;

/// <summary>The flags of `verify` that say what its written claims are about.</summary>
internal sealed class ClaimFlags(Terminal terminal)
{
    private readonly Option<string> family = new("--family")
    {
        Description = "The priors for a claim: beta, gaussian, finite, gamma, or all, which mixes the first three. "
            + "Default: all.",
        HelpName = "FAMILY",
    };

    private readonly Option<int?> arms =
        Flags.Whole<int>("--arms", "K", "The number of arms in a claim, from 2 to 4. Default: 2.");

    private readonly Option<string> truncation = new("--truncation")
    {
        Description = "The truncation of a claim's values, or none. Default: 10 for two arms.",
        HelpName = "M",
    };

    private readonly Option<string[]> ranges = new("--for")
    {
        Description = "The claim is for every value of a name in a range, as in c=0..1. Repeat it for several.",
        HelpName = "RANGE",
    };

    private readonly Option<string> at = new("--at")
    {
        Description = "Check the claim at this one belief, such as 'beta:1,1 beta:2,1', and show both sides. "
            + "A counterexample can be pasted here.",
        HelpName = "ARMS",
    };

    private readonly Option<double?> noise = Flags.Real(
        "--noise-sd", "SD", "The standard deviation of Gaussian rewards, for --at or --scenarios. Default: 1.");

    private readonly JointPriorFlags joint = new(terminal);

    /// <summary>Of the joint priors, the spec's claims take scenarios alone.</summary>
    public IEnumerable<Option> All =>
    [
        family, arms, truncation, ranges, at, noise,
        .. joint.All.Where(option => option.Name is not ("--correlation" or "--features" or "--seen")),
    ];

    /// <summary>Sets the options. It gives back the arms of a file of scenarios, if there is one.</summary>
    public NamedArms? Apply(ParseResult parsed, VerifyOptions options)
    {
        NamedArms? scenarios = null;
        if (All.Intersect(joint.All).Any(option => parsed.GetResult(option) is { Implicit: false }))
        {
            scenarios = joint.Read(parsed, new ArmTexts([], null, parsed.GetValue(noise)));
            options.Scenarios = (JointPrior)scenarios.Beliefs;
        }

        options.Family = ReadFamily(parsed.GetValue(family));
        options.Arms = parsed.GetValue(arms) ?? options.Arms;
        options.For = parsed.GetValue(ranges) ?? [];
        string? limit = parsed.GetValue(truncation);
        if (parsed.GetValue(at) is { } text)
        {
            var (prior, ownLimit) = ReadBelief(text, parsed.GetValue(noise));
            if (limit is not null && ownLimit is not null && limit != ownLimit)
                throw new BanditInputException($"--truncation is both {limit} and, inside --at, {ownLimit}.");
            (options.At, limit) = (prior, limit ?? ownLimit);
        }
        else if (scenarios is null && parsed.GetValue(noise) is { } unused)
        {
            throw new BanditInputException($"--noise-sd {unused} is for --at or --scenarios.");
        }

        options.Untruncated = string.Equals(limit, "none", StringComparison.OrdinalIgnoreCase);
        if (limit is not null && !options.Untruncated)
            options.Truncation = ReadTruncation(limit);
        return scenarios;
    }

    private static Family ReadFamily(string? text) => text?.ToUpperInvariant() switch
    {
        null or "ALL" => Family.All,
        "BETA" => Family.Beta,
        "GAUSSIAN" or "NORMAL" => Family.Gaussian,
        "FINITE" => Family.Finite,
        "GAMMA" => Family.Gamma,
        _ => throw new BanditInputException($"--family takes beta, gaussian, finite, gamma or all, not '{text}'."),
    };

    private static FSharpOption<int> ReadTruncation(string text) =>
        int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out int limit)
            ? limit
            : throw new BanditInputException($"--truncation takes a whole number or none, not '{text}'.");

    /// <summary>A counterexample is written as the arguments of `solve`, so it is read as they are.</summary>
    private (Spec.Belief Prior, string? Truncation) ReadBelief(string text, double? noiseSd)
    {
        if (text.Contains("with probability", StringComparison.Ordinal))
            return (ExactPriors.parse(text), null);

        var ownLimit = new Option<string>(truncation.Name);
        var command = new Command("at") { ownLimit };
        var arguments = new ArmArguments(command);
        string[] words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var parsed = command.Parse(
            noiseSd is null ? words : [.. words, noise.Name, FormattableString.Invariant($"{noiseSd}")],
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        return parsed.Errors is [var error, ..]
            ? throw new BanditInputException($"--at '{text}': {error.Message}")
            : (ExactPriors.ofArms(arguments.Read(parsed).Beliefs), parsed.GetValue(ownLimit));
    }
}
