using System.Globalization;

namespace R2Bandit.Cli.Input;

/// <summary>Reads arms as the command line writes them: [name=][Nx]belief.</summary>
internal static class ArmSyntax
{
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

            var belief = Quoting(argument, () =>
            {
                var parsed = Belief.Parse(text, prior, noiseSd * noiseSd);
                Belief.RequireOneFamily([.. beliefs, parsed]);
                return parsed;
            });
            for (int copy = 1; copy <= copies; copy++)
            {
                names.Add(name is null ? $"{beliefs.Count + 1}" : copies == 1 ? name : $"{name}{copy}");
                beliefs.Add(belief);
                if (!taken.Add(names[^1]))
                    throw new BanditInputException($"'{argument}': two arms are named '{names[^1]}'. Rename one.");
            }
        }

        return new NamedArms(names, beliefs);
    }

    /// <summary>Reads one belief, and quotes it in a refusal.</summary>
    public static Belief ParseBelief(string text, double noiseSd) =>
        Quoting(text, () => Belief.Parse(text, Belief.FromBeta(1, 1), noiseSd * noiseSd));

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

    /// <summary>The name ends at the last = that is not among a belief's parameters, as that in sd=1 is.</summary>
    public static (string? Name, string Value) SplitName(string argument)
    {
        int family = Belief.Forms.Split(' ').Where(form => form.Contains('='))
            .Max(form => argument.LastIndexOf(form[..(form.IndexOf(':') + 1)], StringComparison.OrdinalIgnoreCase));
        int spread = family < 0 ? -1 : argument.IndexOf(',', family);
        int equals = argument.AsSpan(0, spread < 0 ? argument.Length : spread).LastIndexOf('=');
        return equals > 0 ? (argument[..equals], argument[(equals + 1)..]) : (null, argument);
    }

    private static (double Copies, string Belief) SplitCopies(string text)
    {
        int end = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        return end > 0 && text[end] is 'x' or 'X'
            ? (double.Parse(text[..end], CultureInfo.InvariantCulture), text[(end + 1)..])
            : (1, text);
    }
}
