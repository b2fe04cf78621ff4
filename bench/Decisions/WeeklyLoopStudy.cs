using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace R2Bandit.Benchmarks;

/// <summary>
/// Replays the loop that the guide teaches: decide on all the data so far, send a week's traffic, repeat. It compares
/// the default, which tests its model, with always adding the days up. Arguments: the runs, and a word that
/// picks some of the worlds.
/// </summary>
internal sealed class WeeklyLoopStudy : IBenchmark
{
    private const int Weeks = 8, DaysInWeek = 7;
    private const double Confident = 0.95;
    private const double MostWrong = 0.02;
    private const double LargestRise = 0.01;

    /// <summary>In the first week. The first arm is the worse.</summary>
    private static readonly double[] Rates = [0.04, 0.044];

    private static readonly DecisionOptions Default = new() { Batch = 20_000, Floor = 0.05 };

    private static readonly World[] Worlds =
    [
        new("base rate +10% a week") { Growth = 0.1 },
        new("base rate +3% a week") { Growth = 0.03 },
        new("base rate -10% a week") { Growth = -0.1 },
        new("clean, by week"),
        new("clean, by day") { RowsInWeek = DaysInWeek },
        new("conversions up to two weeks late, by week") { LongestDelay = 2 * DaysInWeek },
        new("conversions up to two weeks late, by day") { LongestDelay = 2 * DaysInWeek, RowsInWeek = DaysInWeek },
        new("each arm swings by 40% a day, by week") { Swing = 0.4 },
        new("each arm swings by 40% a day, by day") { Swing = 0.4, RowsInWeek = DaysInWeek },
    ];

    public string Name => "weekly-loop";

    public bool IsStudy => true;

    public void Run(Bench bench)
    {
        foreach (var world in Worlds.Where(world => bench.Arguments.Skip(1).All(world.Name.Contains)))
        {
            // It takes more runs to tell a rise of 1% from one a little over it.
            int runs = bench.Arguments is [var given, ..] ? int.Parse(given, provider: null)
                : world.IsClean ? 10_000
                : 2000;
            var added = Replay(runs, world, Default with { WithinPeriods = false });
            var checking = Replay(runs, world, Default);
            double wrong = Share(checking, run => run.IsWrong);
            string name = $"{world.Name}, worse arm above P(best) {100 * Confident}%";
            string figure =
                $"{100 * wrong:0.00}% of {runs} runs, against {100 * Share(added, run => run.IsWrong):0.00}% added up; "
                + $"in some week {100 * Share(checking, run => run.WasEverWrong):0.0}%; "
                + $"the model did not fit in {100 * Share(checking, run => run.IsMisfit):0.0}%";
            // Weekly rows hide most of a daily swing from the test. That is a known limit, which is only reported.
            if (world is { Swing: > 0, RowsInWeek: 1 })
                Bench.Report(name, figure);
            else
                bench.Check(name, figure, $"at most {100 * MostWrong}%", wrong <= MostWrong);
            CompareRegret(bench, checking, added, world.IsClean);
        }
    }

    private static void CompareRegret(Bench bench, Outcome[] checking, Outcome[] added, bool isClean)
    {
        double before = added.Average(run => run.Regret), after = checking.Average(run => run.Regret);
        double error = checking.Zip(added, (one, other) => one.Regret - other.Regret).StandardDeviation()
            / Math.Sqrt(added.Length) / before;
        string figure =
            $"{after:0.0} against {before:0.0}, change {100 * (after / before - 1):+0.0;-0.0}% ± {100 * error:0.0}%";
        if (isClean)
            bench.Check("  regret", figure, $"at most +{100 * LargestRise}%", after <= (1 + LargestRise) * before);
        else
            Bench.Report("  regret", figure);
    }

    private static double Share(Outcome[] runs, Func<Outcome, bool> holds) => (double)runs.Count(holds) / runs.Length;

    private static Outcome[] Replay(int runs, World world, DecisionOptions options) =>
        [.. ParallelEnumerable.Range(0, runs).AsOrdered().Select(run => Play(run, world, options))];

    /// <summary>A run's number fixes its visitors, which pairs the two ways to decide.</summary>
    private static Outcome Play(int run, World world, DecisionOptions options)
    {
        var seeds = Visitors.Source(run);
        int days = Weeks * DaysInWeek, daysInRow = DaysInWeek / world.RowsInWeek;
        var trials = Array.ConvertAll(Rates, _ => new int[days]);
        var successes = Array.ConvertAll(Rates, _ => new int[days + world.LongestDelay]);
        var (regret, wasWrong) = (0.0, false);
        for (int week = 0; week < Weeks; week++)
        {
            double season = Math.Pow(1 + world.Growth, week);
            var plans = Decide(week).Arms;
            wasWrong |= plans[0].ProbabilityBest > Confident;
            foreach (var (arm, plan) in plans.Index())
            {
                for (int weekday = 0; weekday < DaysInWeek; weekday++)
                    Visit(arm, week * DaysInWeek + weekday, (plan.Next!.Value + weekday) / DaysInWeek, season);
                regret += plan.Next!.Value * season * (Rates.Max() - Rates[arm]);
            }
        }

        var last = Decide(Weeks);
        bool isWrong = last.Arms[0].ProbabilityBest > Confident;
        return new Outcome(regret, isWrong, isWrong || wasWrong, last.ModelFits == false);

        // A conversion is counted on the day that it happens, after a delay that is uniform up to the longest.
        void Visit(int arm, int day, int pulls, double season)
        {
            var random = Visitors.Source(seeds.Next());
            double luck = LogNormal.Sample(random, -world.Swing * world.Swing / 2, world.Swing);
            trials[arm][day] = pulls;
            for (int left = new Visitors(luck * season * Rates[arm], random).Successes(pulls); left > 0; left--)
                successes[arm][day + random.Next(world.LongestDelay + 1)]++;
        }

        Decision Decide(int weeks) => Decision.Make([.. Rates.Select((_, arm) => Rows(arm, weeks))], options);

        ArmData Rows(int arm, int weeks) => ArmData.FromPeriods(
            $"{arm}",
            Enumerable.Range(0, weeks * DaysInWeek).Chunk(daysInRow).ToDictionary(
                row => $"{row[0]}", row => Row(row.Sum(day => successes[arm][day]), row.Sum(day => trials[arm][day]))));

        // On a rare day, late conversions outnumber the visitors of an arm at its floor.
        static ArmData Row(int converted, int visitors) => ArmData.Binary("", Math.Min(converted, visitors), visitors);
    }

    /// <summary>How the rates behave, and how the export reports them.</summary>
    private sealed record World(string Name)
    {
        public double Growth { get; init; }

        /// <summary>The sd of the log of each arm's rate on each day.</summary>
        public double Swing { get; init; }

        /// <summary>In days, from a visit to its conversion.</summary>
        public int LongestDelay { get; init; }

        public int RowsInWeek { get; init; } = 1;

        public bool IsClean => this is { Growth: 0, Swing: 0, LongestDelay: 0 };
    }

    private sealed record Outcome(double Regret, bool IsWrong, bool WasEverWrong, bool IsMisfit);
}
