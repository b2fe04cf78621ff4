using System.CommandLine;
using System.Globalization;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input.Priors;

/// <summary>The options that give a joint prior, and what it has seen.</summary>
internal sealed class JointPriorFlags(Terminal terminal)
{
    private readonly Option<string> scenarios = Flags.Text<string>(
        "--scenarios", "FILE", "A joint prior in place of the arms: a column of means for each arm, a row for each "
            + "scenario, and optionally a column 'probability' of weights.");

    private readonly Option<string> rewards = Flags.Text<string>(
        "--rewards", "KIND", "With scenarios, what a pull shows: bernoulli (the default), gaussian, poisson or exact.");

    private readonly Option<string> payoff = Flags.Text<string>(
        "--payoff", "1,2,3",
        "With scenarios: each arm's reward is this times what the pull shows, as a price times a sale.");

    private readonly Option<string> correlation =
        Flags.Text<string>("--correlation", "R", "The correlation of the Gaussian arms' means, pair by pair.");

    private readonly Option<string> features = Flags.Text<string>(
        "--features", "FILE",
        "A linear bandit in place of the arms: a row for each arm, with its name and its features. "
            + "Each weight has the --prior, by default normal:0,sd=1.");

    private readonly Option<string[]> seen = Flags.Text<string[]>(
        "--seen", "ARM=TOTAL/PULLS", "What a joint prior has observed so far, before any payoff. Repeats.");

    private readonly TableFlags format = new();

    // A study builds the prior at each of its points, from one reading of the file.
    private PriorFile? file;
    private Scenarios? table;

    public Option[] All => [scenarios, rewards, payoff, correlation, features, seen, .. format.All];

    /// <summary>The arms under the joint prior that the options give, or else as they were written.</summary>
    public NamedArms Read(ParseResult parsed, ArmTexts given)
    {
        Option[] kinds = Array.FindAll<Option>([scenarios, correlation, features], option => IsGiven(parsed, option));
        if (kinds is [var one, var other, ..])
            throw new BanditInputException($"{one.Name} and {other.Name} are two priors. Give one of them.");
        RequireWith(parsed, [rewards, payoff], [scenarios]);
        RequireWith(parsed, format.All, [scenarios, features]);
        RequireWith(parsed, [seen], [scenarios, correlation, features]);
        if (kinds is [])
            return given.Independent();
        if (kinds[0] != correlation && given.Arms is [var first, ..])
        {
            throw new BanditInputException(
                $"The file of {kinds[0].Name} gives the arms, so leave out {Wording.Quote(first)}.");
        }

        var (names, prior) = kinds[0] == scenarios ? FromScenarios(parsed, given)
            : kinds[0] == features ? FromFeatures(parsed, given)
            : FromCorrelation(given.Independent(), Numbers(correlation, parsed.GetValue(correlation)!));
        foreach (string text in parsed.GetValue(seen) ?? [])
            prior = Observe(prior, names, text);
        return new NamedArms(names, prior) { Source = file?.Source };
    }

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private static void RequireWith(ParseResult parsed, Option[] options, Option[] priors)
    {
        if (Array.Find(options, option => IsGiven(parsed, option)) is { } idle
            && !Array.Exists(priors, prior => IsGiven(parsed, prior)))
        {
            throw new BanditInputException(
                $"{idle.Name} goes with {string.Join(" or ", priors.Select(prior => prior.Name))}.");
        }
    }

    private static double[] Numbers(Option option, string text) => Array.ConvertAll(text.Split(','), part =>
        double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : throw new BanditInputException(
                $"{option.Name}: {Wording.Quote(part)} is not a finite number such as 0.5."));

    private static (IReadOnlyList<string>, JointPrior) FromCorrelation(NamedArms arms, double[] correlation) =>
        correlation is [var one]
            ? (arms.Names, JointPrior.FromCorrelation(arms.Beliefs, one))
            : throw new BanditInputException("--correlation takes one number with a decimal point, such as 0.5.");

    private JointPrior Observe(JointPrior prior, IReadOnlyList<string> names, string text)
    {
        string flag = $"--seen {Wording.Quote(text)}";
        int equals = text.LastIndexOf('=');
        if (equals < 0 || text[(equals + 1)..].Split('/') is not [var sum, var count]
            || Numbers(seen, sum) is not [var total]
            || Numbers(seen, count) is not [>= 0 and <= 1e15 and var pulls] || !double.IsInteger(pulls))
        {
            throw new BanditInputException(
                $"{flag}: write an arm, its total and its whole number of pulls, as in {names[0]}=3/10.");
        }

        int arm = names.ToList().IndexOf(text[..equals].Trim());
        try
        {
            return arm >= 0
                ? prior.Observe(arm, (long)pulls, total)
                : throw new BanditInputException($"There is no such arm. The arms are {Wording.QuoteAll(names)}.");
        }
        catch (BanditInputException refusal)
        {
            throw new BanditInputException($"{flag}: {refusal.Message}");
        }
    }

    private (IReadOnlyList<string>, JointPrior) FromScenarios(ParseResult parsed, ArmTexts given)
    {
        string word = parsed.GetValue(rewards) ?? nameof(RewardKind.Bernoulli);
        if (!word.All(char.IsAsciiLetter) || !Enum.TryParse(word, ignoreCase: true, out RewardKind kind))
        {
            throw new BanditInputException(
                $"--rewards takes bernoulli, gaussian, poisson or exact, not {Wording.Quote(word)}.");
        }
        if (given.Prior is not null)
            throw new BanditInputException("The scenarios are the prior, so leave out --prior.");
        if (given.NoiseSd is not null && kind != RewardKind.Gaussian)
            throw new BanditInputException("With scenarios, --noise-sd goes with --rewards gaussian.");
        double[]? payoffs = parsed.GetValue(payoff) is { } text ? Numbers(payoff, text) : null;
        var (names, means, weights) = table ??= Open(parsed, scenarios).ReadScenarios();
        return (names, file!.AtLines(
            () => JointPrior.FromScenarios(means, weights, kind, given.NoiseVariance, payoffs)));
    }

    private (IReadOnlyList<string>, JointPrior) FromFeatures(ParseResult parsed, ArmTexts given)
    {
        var weight = ArmSyntax.ParseBelief(given.Prior ?? "normal:0,sd=1", given.NoiseSd ?? 1);
        var (names, rows) = Open(parsed, features).ReadFeatures();
        return (names, file!.AtLines(() => JointPrior.FromFeatures(rows, weight)));
    }

    private PriorFile Open(ParseResult parsed, Option<string> path) =>
        file ??= new PriorFile(parsed.GetValue(path)!, format.Read(parsed, terminal.Cancellation), terminal);
}
