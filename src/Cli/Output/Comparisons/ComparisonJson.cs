using System.Text.Json;
using System.Text.Json.Nodes;

namespace R2Bandit.Cli.Output.Comparisons;

/// <summary>The JSON of regret and of simulate. It has numbers for every round, so it is streamed.</summary>
internal static class ComparisonJson
{
    /// <summary>A point of a study has its value too.</summary>
    public static void Write(Comparison comparison, Utf8JsonWriter json, double? at = null)
    {
        var request = comparison.Request;
        json.WriteStartObject();
        if (at is not null)
            json.WriteField("at", at);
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
        json.WriteField("declare", request.Declare);
        json.WriteField("tuned", comparison.Tuned?.Value);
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
        json.WriteField("label", curve.Policy.Label);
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

        WriteConclusions(curve.Conclusions!, json);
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

    private static void WriteConclusions(Conclusions end, Utf8JsonWriter json)
    {
        json.WriteField("simpleRegret", Json.Number(end.SimpleRegret));
        json.WriteNumbers("declared", end.Declared);
        json.WriteField("bias", end.Bias is null ? null : Json.Numbers(end.Bias));
        if (end.DeclaredError is null)
            return;
        json.WriteField("simpleRegretError", Json.Number(end.SimpleRegretError));
        json.WriteNumbers("declaredError", end.DeclaredError);
        json.WriteField("biasError", end.BiasError is null ? null : Json.Numbers(end.BiasError));
    }

    private static void WriteRegret(RoundValues regret, Utf8JsonWriter json)
    {
        json.WriteNumbers("cumulativeRegret", regret);
        if (regret.StandardErrors is { } errors)
            json.WriteNumbers("standardError", errors);
    }
}
