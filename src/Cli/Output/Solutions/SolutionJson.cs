using System.Text.Json;
using System.Text.Json.Nodes;

namespace R2Bandit.Cli.Output.Solutions;

internal static class SolutionJson
{
    public static JsonObject Of(SolvedProblem solved) => new()
    {
        ["arms"] = Json.List(Enumerable.Range(0, solved.Arms.Names.Count), arm => new JsonObject
        {
            ["name"] = solved.Arms.Names[arm],
            ["mean"] = Json.Number(solved.Arms.Beliefs[arm].Mean),
            ["probabilityBest"] = Json.Number(solved.Solution.ProbabilityBest[arm]),
        }),
        ["expectedMax"] = Json.Number(solved.Solution.ExpectedMax),
        ["probabilityBestError"] = Json.Number(solved.Solution.ProbabilityBestError),
        ["truncation"] = solved.Options.Truncation,
        ["power"] = solved.Options.Power,
        ["tuned"] = solved.Tuned?.Value,
        ["policies"] = Json.List(solved.Policies, result => Of(result, solved)),
    };

    private static JsonObject Of(PolicyResult result, SolvedProblem solved)
    {
        var fields = new JsonObject
        {
            ["policy"] = result.Policy.Name,
            ["label"] = result.Policy.Label,
            ["allocation"] = Json.Numbers(result.Allocation),
            ["expectedReward"] = Json.Number(result.ExpectedReward),
            ["regret"] = Json.Number(result.Regret),
            ["regularizer"] = Json.Number(result.Regularizer),
            ["value"] = Json.Number(result.Value),
            ["valueError"] = Json.Number(result.ValueError),
            ["boundConstant"] = Json.Number(result.BoundConstant),
            ["method"] = result.Method,
            ["incompleteLearning"] = result.IncompleteLearning,
            ["outcome"] = JsonNamingPolicy.CamelCase.ConvertName($"{result.Outcome.Kind}"),
            ["knownFinite"] = result.Outcome.IsKnownFinite,
        };
        if (result.StuckAt is { } stuck)
            fields["stuckAt"] = Json.List(stuck, belief => belief.ToString());
        if (result.Indices is { } indices)
            fields["indices"] = Json.Numbers(indices);
        if (result.HorizonRegret is { } regret)
            fields["horizonRegret"] = Json.Number(regret);
        if (result.HorizonRegretError is { } error)
            fields["horizonRegretError"] = Json.Number(error);
        return fields;
    }
}
