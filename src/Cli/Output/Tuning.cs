namespace R2Bandit.Cli.Output;

/// <summary>What --tune found: the best of the values that it tried, for one policy.</summary>
internal sealed record Tuning(string Name, double Value, int Tries, int Policy)
{
    public string Note(string policy, string loss) =>
        $"Tuned: {Name} = {Value}, the least {loss} of {policy} among the {Tries} values tried.";
}
