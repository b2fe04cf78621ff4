using System.CommandLine;
using System.CommandLine.Parsing;

namespace R2Bandit.Cli.Input;

/// <summary>--vary and --tune, which let a name stand for a number.</summary>
internal sealed class StudyFlags
{
    public const string Vary = "--vary", Tune = "--tune";

    private readonly Option<string> vary = new(Vary)
    {
        Description = "Run once for each value of a name that stands for a number in the arms, policies or options: "
            + "k=1..7, k=-3..0:0.1 or k=1,2,5.",
        HelpName = "NAME=VALUES",
    };

    private readonly Option<string> tune;

    public StudyFlags(string loss) => tune = new(Tune)
    {
        Description = $"Find the value of such a name with the least {loss}: any in c=0..4, or one of c=0..4:0.5.",
        HelpName = "NAME=RANGE",
    };

    public Option[] All => [vary, tune];

    /// <summary>Whether an option's value is a name that the same command line varies or tunes.</summary>
    public static bool IsNamed(ArgumentResult argument) =>
        argument.Parent?.Parent is CommandResult command && command.Children.OfType<OptionResult>().Any(result =>
            result is { Option.Name: Vary or Tune, Tokens: [var token] }
            && Variation.NameIn(token.Value) == argument.Tokens[0].Value.TrimStart('-'));

    public Study Read(ParseResult parsed)
    {
        Variation? Given(Option<string> option) =>
            parsed.GetValue(option) is { } text ? Variation.Parse(option.Name, text) : null;
        return new Study(parsed, Given(vary), Given(tune));
    }
}
