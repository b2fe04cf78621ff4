namespace R2Bandit.Cli.Input.Experiments.Periods;

/// <summary>Where the rows' periods come from.</summary>
/// <param name="Name">The columns, in quotes.</param>
/// <param name="IsNamedSo">Whether it is called a period. A mere date may be that on which an arm was made.</param>
internal sealed record PeriodSource(string Name, bool IsNamedSo)
{
    /// <summary>For several files that have no column of periods.</summary>
    public static PeriodSource Files { get; } = new("the files", IsNamedSo: false);

    public override string ToString() => Name;
}
