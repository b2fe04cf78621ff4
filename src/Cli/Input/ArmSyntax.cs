using System.Globalization;

namespace R2Bandit.Cli.Input;

/// <summary>Reads arms as the command line writes them: [name=][Nx]belief.</summary>
internal static class ArmSyntax
{
    public const string Forms = "beta:5,4, 12/100, normal:0,sd=1, normal:0,var=100 or known:0.5";

    public const int MostArms = 1000;

    public static NamedArms ParseArms(IReadOnlyList<string> arguments, Belief prior, double noiseSd)
    {
        List<string> names = [];
        List<Belief> beliefs = [];
        HashSet<string> taken = [];
        foreach (string argument in arguments)
        {
            if (argument.StartsWith("--", StringComparison.Ordinal))
                throw new BanditInputException($"Unknown option '{argument}'. --help lists the options.");
            var (name, rest) = SplitName(argument);
            var (copies, text) = SplitCopies(rest);
            if (copies < 1 || copies > MostArms - beliefs.Count)
            {
                throw new BanditInputException(
                    $"'{argument}': give at least one copy, and at most {MostArms} arms in all.");
            }

            var belief = Quoting(argument, () => text.Contains(':') ? Parse(text, noiseSd) : ParseCounts(text, prior));
            RefuseMixedFamilies(argument, belief, beliefs);
            for (int copy = 1; copy <= copies; copy++)
            {
                names.Add(name is null ? $"{beliefs.Count + 1}" : copies == 1 ? name : $"{name}{copy}");
                beliefs.Add(belief);
                if (!taken.Add(names[^1]))
                    throw new BanditInputException($"'{argument}': two arms are named '{names[^1]}'. Rename one.");
            }
        }

        string given = arguments.Count == 0 ? "none" : $"only '{arguments[0]}'";
        return beliefs.Count >= 2
            ? new NamedArms(names, beliefs)
            : throw new BanditInputException(
                $"A bandit needs at least two arms, but was given {given}. "
                + "For example: beta:1,1 beta:1,1, or beta:1,1 known:0.5.");
    }

    /// <summary>Reads one beta:, normal: or known: belief.</summary>
    public static Belief ParseBelief(string text, double noiseSd) => Quoting(text, () => Parse(text, noiseSd));

    private static Belief Quoting(string argument, Func<Belief> parse)
    {
        try
        {
            return parse();
        }
        catch (BanditInputException problem)
        {
            throw new BanditInputException($"'{argument}': {problem.Message}");
        }
    }

    /// <summary>The name ends at the last = that is not the one in sd= or var=.</summary>
    private static (string? Name, string Belief) SplitName(string argument)
    {
        int normal = argument.LastIndexOf("normal:", StringComparison.OrdinalIgnoreCase);
        int spread = normal < 0 ? -1 : argument.IndexOf(',', normal);
        int equals = argument.AsSpan(0, spread < 0 ? argument.Length : spread).LastIndexOf('=');
        return equals > 0 ? (argument[..equals], argument[(equals + 1)..]) : (null, argument);
    }

    private static (double Copies, string Belief) SplitCopies(string text)
    {
        int end = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        return end > 0 && text[end] is 'x' or 'X' ? (Number(text[..end]), text[(end + 1)..]) : (1, text);
    }

    private static Belief Parse(string text, double noiseSd)
    {
        string[] parts = text.ToLowerInvariant().Split([':', ',', '='], StringSplitOptions.TrimEntries);
        double noise = noiseSd * noiseSd;
        return parts switch
        {
            ["beta", var alpha, var beta] => Belief.FromBeta(Number(alpha), Number(beta)),
            ["known", var mean] => Belief.FromKnown(Number(mean)),
            ["normal", var mean, "var", var variance] => Belief.FromGaussian(Number(mean), Number(variance), noise),
            ["normal", var mean, "sd", var sd] => Belief.FromGaussian(Number(mean), Square(Number(sd)), noise),
            ["normal", var mean, var spread] => throw new BanditInputException(
                $"{spread} could be a standard deviation or a variance. "
                + $"Write normal:{mean},sd={spread} or normal:{mean},var={spread}."),
            _ => throw NotAnArm(),
        };
    }

    private static Belief ParseCounts(string text, Belief prior)
    {
        if (text.Split('/') is not [var successesText, var trialsText])
            throw NotAnArm();
        var (successes, trials) = (Number(successesText), Number(trialsText));
        if (!double.IsInteger(successes) || !double.IsInteger(trials) || successes < 0 || trials is < 0 or > 1e15)
            throw new BanditInputException("Successes and trials must be whole numbers from 0 to 1e15, as in 12/100.");
        return successes <= trials
            ? prior.Observe((long)trials, successes)
            : throw new BanditInputException($"{successes} successes are more than {trials} trials.");
    }

    private static void RefuseMixedFamilies(string argument, Belief belief, List<Belief> earlier)
    {
        int other = earlier.FindIndex(arm => !arm.IsKnown && !belief.IsKnown && arm.Kind != belief.Kind);
        if (other >= 0)
        {
            throw new BanditInputException(
                $"'{argument}': Beta and Gaussian arms cannot be mixed, and arm {other + 1} is {earlier[other]}. "
                + "Use one family; known arms go with either.");
        }
    }

    private static double Square(double sd) =>
        sd >= 0 ? sd * sd : throw new BanditInputException($"A standard deviation must be at least 0, not {sd}.");

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new BanditInputException($"'{text}' is not a finite number.");

    private static BanditInputException NotAnArm() => new($"This is not an arm. Write {Forms}.");
}
