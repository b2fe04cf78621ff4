using MathNet.Numerics.Statistics;

namespace R2Bandit.Benchmarks;

/// <summary>
/// Replays the loop that the guide teaches: decide on all the data so far, send a week's traffic, repeat. It compares
/// the default, which turns to periods where they matter, with always adding the weeks up. Argument: the runs.
/// </summary>
internal sealed class WeeklyLoopStudy : IBenchmark
{
    private const int Weeks = 8;
    private const double Confident = 0.95;
    private const double MostWrong = 0.02;
    private const double LargestRise = 0.03;

    /// <summary>In the first week. The first arm is the worse.</summary>
    private static readonly double[] Rates = [0.04, 0.044];

    private static readonly DecisionOptions Default = new() { Batch = 20_000, Floor = 0.05 };

    public string Name => "weekly-loop";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        int runs = bench.Arguments is [var given] ? int.Parse(given, provider: null) : 2000;
        foreach (double growth in (double[])[0.1, 0.03, 0, -0.1])
        {
            var added = Replay(runs, growth, Default with { WithinPeriods = false });
            var checking = Replay(runs, growth, Default);
            double wrong = Share(checking, run => run.IsWrong);
            bench.Check(
                $"base rate {100 * growth:+0;-0}% a week, worse arm above P(best) {100 * Confident}%",
                $"{100 * wrong:0.00}% of {runs} runs, against {100 * Share(added, run => run.IsWrong):0.00}% added up; "
                    + $"{100 * Share(checking, run => run.UsedPeriods):0.0}% ended within periods",
                $"at most {100 * MostWrong}%",
                wrong <= MostWrong);
            CompareRegret(bench, checking, added, isFlat: growth == 0);
        }
    }

    private static void CompareRegret(Bench bench, Outcome[] checking, Outcome[] added, bool isFlat)
    {
        double before = added.Average(run => run.Regret), after = checking.Average(run => run.Regret);
        double error = checking.Zip(added, (one, other) => one.Regret - other.Regret).StandardDeviation()
            / Math.Sqrt(added.Length) / before;
        string figure =
            $"{after:0.0} against {before:0.0}, change {100 * (after / before - 1):+0.0;-0.0}% ± {100 * error:0.0}%";
        if (isFlat)
            bench.Check("  regret", figure, $"at most +{100 * LargestRise}%", after <= (1 + LargestRise) * before);
        else
            Bench.Report("  regret", figure);
    }

    private static double Share(Outcome[] runs, Func<Outcome, bool> holds) => (double)runs.Count(holds) / runs.Length;

    private static Outcome[] Replay(int runs, double growth, DecisionOptions options) =>
        [.. ParallelEnumerable.Range(0, runs).AsOrdered().Select(run => Play(run, growth, options))];

    /// <summary>A run's number fixes its visitors, which pairs the two ways to decide.</summary>
    private static Outcome Play(int run, double growth, DecisionOptions options)
    {
        var seeds = Visitors.Source(run);
        var data = Array.ConvertAll(Rates, _ => new Dictionary<string, ArmData>());
        Decision Decide() =>
            Decision.Make([.. data.Select((weeks, arm) => ArmData.FromPeriods($"{arm}", weeks))], options);

        double regret = 0;
        for (int week = 0; week < Weeks; week++)
        {
            double season = Math.Pow(1 + growth, week);
            foreach (var (arm, plan) in Decide().Arms.Index())
            {
                int pulls = plan.Next!.Value;
                var visitors = new Visitors(season * Rates[arm], Visitors.Source(seeds.Next()));
                data[arm][$"{week}"] = ArmData.Binary($"{arm}", visitors.Successes(pulls), pulls);
                regret += pulls * season * (Rates.Max() - Rates[arm]);
            }
        }

        var last = Decide();
        return new Outcome(regret, last.Arms[0].ProbabilityBest > Confident, last.WithinPeriods);
    }

    private sealed record Outcome(double Regret, bool IsWrong, bool UsedPeriods);
}
