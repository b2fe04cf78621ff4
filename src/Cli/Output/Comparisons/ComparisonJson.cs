using System.Text.Json;
using System.Text.Json.Nodes;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>The JSON of regret and of simulate. It has numbers for every round, so it is streamed.</summary>
internal static class ComparisonJson
{
    public static void Write(Comparison comparison, Utf8JsonWriter json)
    {
        var request = comparison.Request;
        json.WriteStartObject();
        json.WriteField("horizon", request.Horizon);
        if (comparison.Sampling is { } sampling)
        {
            json.WriteField("trials", sampling.Trials);
            json.WriteField("seed", sampling.Seed);
            json.WriteField("batch", sampling.Batch);
        }

        json.WriteField("arms", Json.List(request.Arms.Names, name => new JsonObject { ["name"] = name }));
        json.WriteField("truth", request.Truth is null ? null : Json.Numbers(request.Truth));
        json.WriteField("truncation", comparison.Curves.Max(curve => curve.Truncation) ?? request.Truncation);
        json.WriteField("power", request.Power);
        json.WriteStartArray("policies");
        foreach (var curve in comparison.Curves)
            WritePolicy(curve, comparison.Curves[0].Policy, json);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WritePolicy(PolicyCurve curve, Policy baseline, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteField("policy", curve.Policy.Name);
        json.WriteField("method", curve.Method);
        json.WriteField("truncation", curve.Truncation);
        WriteRegret(curve.Regret, json);
        json.WriteNumbers("expectedPulls", curve.Pulls);
        if (curve.Reward is var (mean, variance))
        {
            json.WriteField("rewardMean", Json.Number(mean));
            json.WriteField("rewardVariance", Json.Number(variance));
        }

        if (curve.Risk is ((var median, var p90, var p99), var wrongArmRate))
        {
            json.WriteField("regretQuantiles", new JsonObject { ["p50"] = median, ["p90"] = p90, ["p99"] = p99 });
            json.WriteField("wrongArmRate", wrongArmRate);
        }

        if (curve.Difference is null)
        {
            json.WriteNull("difference");
        }
        else
        {
            json.WriteStartObject("difference");
            json.WriteField("from", baseline.Name);
            WriteRegret(curve.Difference, json);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteRegret(RoundValues regret, Utf8JsonWriter json)
    {
        json.WriteNumbers("cumulativeRegret", regret);
        if (regret.StandardErrors is { } errors)
            json.WriteNumbers("standardError", errors);
    }
}
