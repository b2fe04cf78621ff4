using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using R2Bandit.Cli.Output;

namespace R2Bandit.Cli.Reproduction;

/// <summary>The values that a statistic took over many seeds.</summary>
internal sealed class SeedDistribution(IReadOnlyList<double> values)
{
    public int Runs => values.Count;

    public double Lowest => values.Min();

    public double Percentile5 => values.Quantile(0.05);

    public double Median => values.Median();

    public double Percentile95 => values.Quantile(0.95);

    public double Highest => values.Max();

    public int CountFrom(double threshold) => values.Count(value => value >= threshold);

    public string Describe() => $"Nine runs in ten lie between {Percentile5:0.000} and {Percentile95:0.000}.";

    public JsonObject ToJson() => new()
    {
        ["runs"] = Runs,
        ["minimum"] = Json.Number(Lowest),
        ["percentile5"] = Json.Number(Percentile5),
        ["median"] = Json.Number(Median),
        ["percentile95"] = Json.Number(Percentile95),
        ["maximum"] = Json.Number(Highest),
    };
}
