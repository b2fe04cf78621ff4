namespace R2Bandit.Cli.Input;

/// <summary>The ARM… arguments, --prior and --noise-sd as they were given. An option that was not is null.</summary>
internal sealed record ArmTexts(string[] Arms, string? Prior, double? NoiseSd)
{
    public double NoiseVariance { get; } = NoiseSd is not { } sd ? 1
        : sd > 0 && double.IsNormal(sd * sd) ? sd * sd
        : throw new BanditInputException($"--noise-sd must be from 1e-150 to 1e150, not '{sd}'.");

    public NamedArms Independent()
    {
        var prior = ArmSyntax.ParseBelief(Prior ?? "beta:1,1", NoiseSd ?? 1);
        return prior.IsKnown || prior.NoiseVariance > 0
            ? throw new BanditInputException(
                $"--prior must be a Beta belief such as beta:1,1, or a Gamma one, not '{Prior}'.")
            : ArmSyntax.ParseArms(Arms, prior, NoiseSd ?? 1);
    }
}
