using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace R2Bandit.Benchmarks;

/// <summary>Simulated rounds a second on all cores, beside a one-thread loop on Math.NET's sampler.</summary>
internal sealed class SimulationBenchmark : IBenchmark
{
    private const int Rounds = 1000;
    private const int LongRounds = 100_000;

    private static readonly Belief[] TenUniform = [.. Enumerable.Repeat(Belief.FromBeta(1, 1), 10)];

    public string Name => "simulate";

    public void Run(Bench bench)
    {
        const int plainTrials = 300;
        double plain = plainTrials * Rounds / Bench.Seconds(() => PlainThompson(TenUniform.Length, plainTrials));
        Bench.Report("plain loop, ts on 10 Bernoulli arms", Invariant($"{plain:N0} rounds/s"));

        Compare("`ts`, 10 Bernoulli", Rate(TenUniform, Policy.ThompsonSampling, Rounds, 10_000));
        foreach (var policy in (Policy[])[Policy.Ids, Policy.NearOptimal, Policy.R2])
            Compare($"`{policy}`, 10 Bernoulli", Rate(TenUniform, policy, Rounds, 1000));

        foreach (var arm in (Belief[])[Belief.FromBeta(1, 1), Belief.FromGaussian(0, 1)])
        {
            string family = arm.Kind == BeliefKind.Beta ? "Bernoulli" : "Gaussian";
            foreach (var policy in (Policy[])[Policy.ThompsonSampling, Policy.Ids])
                Compare($"`{policy}`, 2 {family}", Rate([arm, arm], policy, LongRounds, 32));
        }

        void Compare(string label, double rate) =>
            bench.Compare(label, Bench.Rounded(rate / 1e6), rate / plain, isSpeed: true);
    }

    private static double Rate(Belief[] arms, Policy policy, int rounds, int trials) =>
        (double)rounds * trials
        / Bench.Seconds(() => Simulator.Run(arms, [policy], new SimulationOptions(rounds) { Trials = trials }));

    /// <summary>Thompson Sampling as anyone would first write it. Returns the mean regret.</summary>
    private static double PlainThompson(int arms, int trials)
    {
        var random = new Random(1);
        double regret = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            double[] truth = [.. Enumerable.Range(0, arms).Select(_ => random.NextDouble())];
            var (wins, losses, bestMean) = (new double[arms], new double[arms], truth.Max());
            for (int round = 0; round < Rounds; round++)
            {
                var (chosen, highest) = (0, -1.0);
                for (int arm = 0; arm < arms; arm++)
                {
                    double draw = Beta.Sample(random, 1 + wins[arm], 1 + losses[arm]);
                    (chosen, highest) = draw > highest ? (arm, draw) : (chosen, highest);
                }

                (random.NextDouble() < truth[chosen] ? wins : losses)[chosen]++;
                regret += bestMean - truth[chosen];
            }
        }

        return regret / trials;
    }
}
