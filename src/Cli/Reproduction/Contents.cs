using R2Bandit.Cli.Reproduction.Paper;
using R2Bandit.Cli.Reproduction.Study;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction;

/// <summary>A section that has yet to be computed. The paper's have numbers, and the study's letters.</summary>
internal sealed record Entry(string Name, Func<PaperRunner, Section> Compute)
{
    public string Drawing => $"{Stem}.svg";

    public string Data => $"{Stem}.csv";

    private string Stem => char.IsDigit(Name[0]) ? $"figure-{Name}" : $"study-{Name.ToLowerInvariant()}";
}

/// <summary>Everything that reproduce computes, in the report's order.</summary>
internal static class Contents
{
    public static IReadOnlyList<Entry> Paper { get; } =
    [
        new("1", OneArmedFigure.Compute),
        new("2", UncertaintyFigures.Ucb),
        new("3", UncertaintyFigures.CredibleIntervals),
        new("4", UncertaintyFigures.Covariance),
        new("5", BernoulliFigures.ThompsonAndR2),
        new("6", BernoulliFigures.IdsAndR2),
        new("7", BernoulliFigures.Improvement),
        new("8", _ => EnvelopeFigure.Compute()),
    ];

    public static IReadOnlyList<Entry> Study { get; } =
    [
        new("A", ExactStudy.TwoArms),
        new("B", SimulatedStudy.Bernoulli),
        new("C", SimulatedStudy.Gaussian),
        new("D", SimulatedStudy.LowRates),
        new("E", ExactStudy.ThreeArms),
        new("F", ConvergenceStudy.Compute),
    ];

    public static IReadOnlyList<Entry> Risk { get; } =
    [
        new("G", RiskMaps.ThompsonAndR2),
        new("H", RiskMaps.IdsAndGuarded),
        new("I", GuardStudy.Compute),
    ];

    /// <summary>This and the next take minutes, so only a long run has them unasked.</summary>
    public static Entry ManyArms { get; } = new("J", ManyArmsStudy.Compute);

    public static Entry TenArms { get; } = new("K", TenArmsStudy.Compute);

    public static IReadOnlyList<Entry> Joint { get; } =
        [new("L", JointStudy.WithoutNoise), new("M", JointStudy.WithNoise)];

    public static Entry[] Whole(RunSizes sizes) =>
        [.. Paper, .. Study, .. Risk, .. sizes.IsLong ? [ManyArms, TenArms] : (Entry[])[], .. Joint];

    public static Entry Find(string name)
    {
        var all = Whole(RunSizes.Long);
        return all.FirstOrDefault(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new BanditInputException(
                $"There is no figure '{name}'. The figures are {Wording.List(all.Select(entry => entry.Name))}.");
    }
}
