using System.CommandLine;

namespace R2Bandit.Cli.Input;

/// <summary>The ARM… arguments with their --prior and --noise-sd.</summary>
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

    public ArmArguments(Command command)
    {
        command.Add(arms);
        command.Add(prior);
        command.Add(noise);
    }

    public bool AreGiven(ParseResult parsed) =>
        parsed.GetValue(arms) is [_, ..] || parsed.GetValue(prior) is not null || parsed.GetValue(noise) is not null;

    public NamedArms Read(ParseResult parsed) => Read(parsed, text => text);

    /// <summary>The arms at each of the values.</summary>
    public NamedArms[] Read(ParseResult parsed, Variation variation) =>
        (parsed.GetValue(arms) ?? []).Append(parsed.GetValue(prior) ?? "").Any(variation.IsIn)
            ? Array.ConvertAll(
                variation.Values, value => variation.At(value, () => Read(parsed, text => variation.Fill(text, value))))
            : throw new BanditInputException(
                $"--vary: no arm has {variation.Name} in place of a number, as beta:{variation.Name},2 does.");

    private NamedArms Read(ParseResult parsed, Func<string, string> fill)
    {
        double noiseSd = parsed.GetValue(noise) ?? 1;
        if (!(noiseSd > 0 && double.IsNormal(noiseSd * noiseSd)))
            throw new BanditInputException($"--noise-sd must be from 1e-150 to 1e150, not '{noiseSd}'.");
        string priorText = fill(parsed.GetValue(prior) ?? "beta:1,1");
        var priorBelief = ArmSyntax.ParseBelief(priorText, noiseSd);
        if (priorBelief.IsKnown || priorBelief.NoiseVariance > 0)
        {
            throw new BanditInputException(
                $"--prior must be a Beta belief such as beta:1,1, or a Gamma one, not '{priorText}'.");
        }

        return ArmSyntax.ParseArms(Array.ConvertAll(parsed.GetValue(arms) ?? [], fill.Invoke), priorBelief, noiseSd);
    }
}
