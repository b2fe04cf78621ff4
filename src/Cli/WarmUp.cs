using System.Text.Json.Nodes;
using R2Bandit.Cli.Output;

namespace R2Bandit.Cli;

/// <summary>
/// Vector code is compiled at run time, for the processor at hand. While the first core reads the command line,
/// a second one solves a tiny lattice, so that the real one finds its code ready.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] arguments)
    {
        if (Environment.ProcessorCount > 1 && arguments is ["solve", ..]
            && Array.IndexOf(arguments, "--truncation") >= 0 && Array.IndexOf(arguments, "--threads") < 0)
        {
            new Thread(Rehearse) { IsBackground = true }.Start();
        }
    }

    private static void Rehearse()
    {
        // Derived: 28 is the least truncation whose lattice has several tiles, and so runs all of the solver's code.
        Belief[] arms = [Belief.FromBeta(1, 1), Belief.FromBeta(1, 1)];
        var solution = Solver.Solve(arms, [Policy.R2], new() { Truncation = 28 }, new() { Threads = 1 });
        var sample = new JsonObject { ["shares"] = Json.Numbers(solution.ProbabilityBest), ["method"] = "" };
        Json.Write(TextWriter.Null, json => sample.WriteTo(json));
    }
}
