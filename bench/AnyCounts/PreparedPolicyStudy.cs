using R2Bandit.Methods;
using R2Bandit.Methods.Ladders;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>R2 as it was prepared at a prior, against a fresh solve at each of some later beliefs.</summary>
internal sealed class PreparedPolicyStudy : IBenchmark
{
    private const int Samples = 100;

    public string Name => "prepared-policy";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        Compare(Belief.FromBeta(1, 1));
        Compare(Belief.FromGaussian(0, 1));
    }

    private static void Compare(Belief prior)
    {
        var random = new Random(1);
        var values = Ladder.Values([prior, prior], new Stages([Policy.R2]), null, RunControl.Default);
        var (mixErrors, valueErrors, mix) = (new List<double>(), new List<double>(), new double[2]);
        for (int sample = 0; sample < Samples; sample++)
        {
            var arms = LaterBeliefs.Draw(prior, prior, random);
            var fresh = Solver.Solve(arms, [Policy.R2]).Policies[0];
            values.Allocate(arms, mix);
            mixErrors.Add(Math.Abs(mix[0] - fresh.Allocation[0]));
            valueErrors.Add(Math.Abs(values.At(arms[0], arms[1]).Value / fresh.Value!.Value - 1));
        }

        int close = mixErrors.Count(error => error <= 0.01);
        Bench.Report(
            $"r2 prepared at 2x{prior}, {Samples} later beliefs",
            Invariant($"{close} mixes within 0.01, the worst off by {mixErrors.Max():0.000}; ")
            + Invariant($"values off by {valueErrors.Average():P2} on average and {valueErrors.Max():P2} at worst"));
    }
}
