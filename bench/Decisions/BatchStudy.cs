using MathNet.Numerics.Statistics;

namespace R2Bandit.Benchmarks;

/// <summary>
/// Replays real experiments in batches, with their observed rates as the truth, and compares the default policy and
/// near-optimal with Thompson Sampling. Arguments: a CSV of test,arm,trials,successes; then, optionally, one schedule
/// such as 20x1000.
/// </summary>
internal sealed class BatchStudy : IBenchmark
{
    private const double LargestError = 0.015;

    private static readonly Schedule[] Schedules =
    [
        new(Batches: 20, Size: 1000, Repeats: 4, LargestChange: -0.10, LargestWithHorizon: (-0.24, -0.20)),
        new(Batches: 10, Size: 5000, Repeats: 4, LargestChange: 0.05, LargestWithHorizon: (0, 0)),
        new(Batches: 200, Size: 100, Repeats: 8, LargestChange: 0.05, LargestWithHorizon: (0, 0)),
    ];

    public string Name => "batch-study";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        if (bench.Arguments is not [var path, .. var chosen])
            throw new ArgumentException("Give the data: bench/run batch-study FILE.csv [20x1000]");
        double[][] tests = ReadRates(path);
        foreach (var schedule in Schedules.Where(schedule => chosen.Length == 0 || chosen.Contains($"{schedule}")))
        {
            Compare(bench, tests, schedule, Belief.FromBeta(1, 1), schedule.LargestWithHorizon.Flat);
            Compare(bench, tests, schedule, Fit(tests), schedule.LargestWithHorizon.Fitted);
        }
    }

    private static double[][] ReadRates(string path) =>
    [
        .. File.ReadLines(path).Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0], cells => (double)Count(cells[3]) / Count(cells[2]))
            .Select(test => test.ToArray()),
    ];

    private static long Count(string cell) => long.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>The Beta with the mean and variance of all the arms' rates, rounded as a user would type it.</summary>
    private static Belief Fit(double[][] tests)
    {
        var (mean, variance) = tests.SelectMany(rates => rates).MeanVariance();
        double count = mean * (1 - mean) / variance - 1;
        return Belief.FromBeta(Math.Round(mean * count, 1), Math.Round((1 - mean) * count));
    }

    private static void Compare(Bench bench, double[][] tests, Schedule schedule, Belief prior, double withHorizon)
    {
        double[] thompson = Regrets(tests, schedule, prior, _ => Policy.ThompsonSampling);
        Report("default", Decision.DefaultPolicy, schedule.LargestChange);
        Report($"{Policy.NearOptimal}", _ => Policy.NearOptimal, withHorizon);

        void Report(string name, Func<int, Policy> policyFor, double largestChange)
        {
            double[] planned = Regrets(tests, schedule, prior, policyFor);
            double change = planned.Mean() / thompson.Mean() - 1;
            double error = planned.Zip(thompson, (one, other) => one - other).StandardDeviation()
                / Math.Sqrt(tests.Length) / thompson.Mean();
            bench.Check(
                $"{schedule}, {prior}",
                $"ts {thompson.Mean():0.0}, {name} {planned.Mean():0.0}, "
                    + $"change {100 * change:+0.0;-0.0}% ± {100 * error:0.0}%",
                $"at most {100 * largestChange:+0;-0}%, ± under {100 * LargestError}%",
                change <= largestChange && error < LargestError);
        }
    }

    /// <summary>Each test's mean regret over its repeats.</summary>
    private static double[] Regrets(double[][] tests, Schedule schedule, Belief prior, Func<int, Policy> policyFor)
    {
        var options = new SolveOptions { Horizon = schedule.Batches * schedule.Size };
        var plans = tests.Select(rates => rates.Length).Distinct().ToDictionary(
            arms => arms,
            arms => Solver.PrepareBatch([.. Enumerable.Repeat(prior, arms)], policyFor(arms), schedule.Size, options));
        double[] regrets = new double[tests.Length];
        Parallel.For(0, tests.Length, test => regrets[test] = Enumerable.Range(0, schedule.Repeats)
            .Select(repeat => Visitors.Source(repeat * tests.Length + test))
            .Average(random => Play(plans[tests[test].Length], tests[test], schedule, prior, random)));
        return regrets;
    }

    private static double Play(SolvedPolicy plan, double[] rates, Schedule schedule, Belief prior, Random random)
    {
        var visitors = Array.ConvertAll(rates, rate => new Visitors(rate, Visitors.Source(random.Next())));
        var arms = Array.ConvertAll(rates, _ => prior);
        double[] shares = new double[rates.Length];
        int[] pulls = new int[rates.Length];
        for (int batch = 0; batch < schedule.Batches; batch++)
        {
            plan.Allocate(arms, shares);
            Allocations.Apportion(shares, schedule.Size, random.NextDouble(), pulls);
            for (int arm = 0; arm < arms.Length; arm++)
                arms[arm] = arms[arm].Observe(pulls[arm], visitors[arm].Successes(pulls[arm]));
        }

        return arms.Zip(rates, (arm, rate) => arm.Pulls * (rates.Max() - rate)).Sum();
    }

    private sealed record Schedule(
        int Batches, int Size, int Repeats, double LargestChange, (double Flat, double Fitted) LargestWithHorizon)
    {
        public override string ToString() => $"{Batches}x{Size}";
    }
}
