using System.CommandLine;

namespace R2Bandit.Cli.Input;

/// <summary>The ARM… arguments with their --prior and --noise-sd.</summary>
internal sealed class ArmArguments
{
    private readonly Argument<string[]> arms = new("ARM")
    {
        Description = $"Two or more of {ArmSyntax.Forms}. Write 10xbeta:1,1 for copies and control=12/100 for a name.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> prior = new("--prior")
    {
        Description = "The prior under counts such as 12/100. Default: beta:1,1.",
        HelpName = "BETA",
    };

    private readonly Option<double?> noise =
        Flags.Real("--noise-sd", "SD", "The standard deviation of Gaussian arms' rewards. Default: 1.");

    public ArmArguments(Command command)
    {
        command.Add(arms);
        command.Add(prior);
        command.Add(noise);
    }

    public NamedArms Read(ParseResult parsed)
    {
        double noiseSd = parsed.GetValue(noise) ?? 1;
        if (!(noiseSd > 0 && double.IsNormal(noiseSd * noiseSd)))
            throw new BanditInputException($"--noise-sd must be from 1e-150 to 1e150, not '{noiseSd}'.");
        string priorText = parsed.GetValue(prior) ?? "beta:1,1";
        var priorBelief = ArmSyntax.ParseBelief(priorText, noiseSd);
        if (priorBelief.Kind != BeliefKind.Beta)
            throw new BanditInputException($"--prior must be a Beta belief such as beta:1,1, not '{priorText}'.");
        return ArmSyntax.ParseArms(parsed.GetValue(arms) ?? [], priorBelief, noiseSd);
    }
}
