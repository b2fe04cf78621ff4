using System.CommandLine;
using R2Bandit.Cli.Input.Priors;

namespace R2Bandit.Cli.Input;

/// <summary>The ARM… arguments with their --prior and --noise-sd, or a joint prior.</summary>
internal sealed class ArmArguments
{
    private readonly Argument<string[]> arms = new("ARM")
    {
        Description =
            $"Two or more of {Belief.Forms}. Write 10xbeta:1,1 for copies and control=12/100 for a name.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> prior = new("--prior")
    {
        Description = "The prior under counts such as 12/100. Default: beta:1,1.",
        HelpName = "BELIEF",
    };

    private readonly Option<double?> noise =
        Flags.Real("--noise-sd", "SD", "The standard deviation of Gaussian arms' rewards. Default: 1.");

    private readonly JointPriorFlags? joint;

    /// <summary>A command that takes joint priors gives the terminal, from which their files may be read.</summary>
    public ArmArguments(Command command, Terminal? terminal = null)
    {
        command.Add(arms);
        command.Add(prior);
        command.Add(noise);
        joint = terminal is null ? null : new JointPriorFlags(terminal);
        foreach (var option in joint?.All ?? [])
            command.Add(option);
    }

    public bool AreGiven(ParseResult parsed) =>
        parsed.GetValue(arms) is [_, ..] || parsed.GetValue(prior) is not null || parsed.GetValue(noise) is not null;

    public NamedArms Read(ParseResult parsed)
    {
        var given = new ArmTexts(parsed.GetValue(arms) ?? [], parsed.GetValue(prior), parsed.GetValue(noise));
        return joint is null ? given.Independent() : joint.Read(parsed, given);
    }
}
