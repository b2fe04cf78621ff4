using System.Text.Json.Nodes;
using R2Bandit.Cli.Output;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction;

/// <summary>A number of the paper's, or a few, beside ours.</summary>
/// <param name="Name">The key in claims.json.</param>
/// <param name="Quantity">What is measured.</param>
/// <param name="Paper">What the paper says it is.</param>
/// <param name="Measured">What this run found.</param>
/// <param name="Tolerance">The largest absolute difference that still agrees.</param>
/// <param name="Reason">Why the tolerance is what it is.</param>
internal sealed record Claim(
    string Name, string Quantity, IReadOnlyList<double> Paper, IReadOnlyList<double> Measured, double Tolerance,
    string Reason)
{
    /// <summary>How the measurement varies over seeds, where it is random.</summary>
    public SeedDistribution? OverSeeds { get; init; }

    public bool Agrees =>
        Paper.Count == Measured.Count
        && Paper.Zip(Measured).All(pair => Math.Abs(pair.First - pair.Second) <= Tolerance);

    public static string Show(IReadOnlyList<double> values) =>
        values is [double only] ? Wording.Number(only) : $"({string.Join(", ", values.Select(Wording.Number))})";

    /// <summary>An explained table spells out each quantity, and the reason for its tolerance.</summary>
    public static Table Tabulate(IEnumerable<Claim> claims, bool explained) => new(
        "A claim agrees when the two numbers differ by no more than the tolerance",
        ["Claim", "Paper", "Measured", "Agrees", "Tolerance"],
        [
            .. claims.Select(claim => (string[])
            [
                explained ? claim.Quantity : claim.Name, Show(claim.Paper), Show(claim.Measured),
                claim.Agrees ? "yes" : "NO", Wording.Number(claim.Tolerance) + (explained ? $". {claim.Reason}" : ""),
            ]),
        ]);

    public JsonObject ToJson() => new()
    {
        ["name"] = Name,
        ["paper"] = Numbers(Paper),
        ["measured"] = Numbers(Measured),
        ["agrees"] = Agrees,
        ["quantity"] = Quantity,
        ["tolerance"] = Tolerance,
        ["toleranceReason"] = Reason,
        ["spread"] = OverSeeds?.ToJson(),
    };

    private static JsonNode? Numbers(IReadOnlyList<double> values) =>
        values is [double only] ? Json.Number(only) : Json.Numbers(values);
}
