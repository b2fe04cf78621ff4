using System.Text.Json.Nodes;

namespace R2Bandit.Cli.Output;

/// <summary>The JSON of regret and of simulate.</summary>
internal static class ComparisonJson
{
    public static JsonObject Describe(Comparison comparison)
    {
        var request = comparison.Request;
        var root = new JsonObject { ["horizon"] = request.Horizon };
        if (comparison.Sampling is { } sampling)
            (root["trials"], root["seed"], root["batch"]) = (sampling.Trials, sampling.Seed, sampling.Batch);
        root["arms"] = Json.List(request.Arms.Names, name => new JsonObject { ["name"] = name });
        root["truth"] = request.Truth is null ? null : Json.Numbers(request.Truth);
        root["truncation"] = comparison.Curves.Max(curve => curve.Truncation) ?? request.Truncation;
        root["power"] = request.Power;
        root["policies"] = Json.List(comparison.Curves, curve => Describe(curve, comparison));
        return root;
    }

    private static JsonObject Describe(PolicyCurve curve, Comparison comparison)
    {
        var policy = new JsonObject
        {
            ["policy"] = curve.Policy.Name,
            ["method"] = curve.Method,
            ["truncation"] = curve.Truncation,
            ["cumulativeRegret"] = Json.Numbers(curve.Regret),
        };
        if (curve.Regret.StandardErrors is { } errors)
            policy["standardError"] = Json.Numbers(errors);
        policy["expectedPulls"] = Json.Numbers(curve.Pulls);
        if (curve.Reward is var (mean, variance))
            (policy["rewardMean"], policy["rewardVariance"]) = (Json.Number(mean), Json.Number(variance));
        policy["difference"] =
            curve.Difference is null ? null : Describe(curve.Difference, comparison.Curves[0].Policy);
        return policy;
    }

    private static JsonObject Describe(RoundValues difference, Policy baseline)
    {
        var node = new JsonObject { ["from"] = baseline.Name, ["cumulativeRegret"] = Json.Numbers(difference) };
        if (difference.StandardErrors is { } errors)
            node["standardError"] = Json.Numbers(errors);
        return node;
    }
}
