using R2Bandit.Mathematics;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// The states near enough to a tie to matter; the value of the rest is taken as 0. A pull costs at most four times
/// the leader's regret L, which does not rise on average, so a value is at most 4·L times the pulls that remain.
/// With the overlap h and inverseCounts s = 1/n1 + 1/n2, Stein's identity gives L ≤ h·s·min(1, s/(4·gap²)).
/// No regret is over 1, so a higher power costs no more.
/// </summary>
internal sealed class SkipBound
{
    private const double LargestBound = 5e-11;

    private readonly LatticeProblem problem;
    private readonly LogBetaSteps first;
    private readonly LogBetaSteps second;
    private readonly LogBetaSteps pooled;
    private readonly double[] logSquares;
    private readonly double logLeastOverlap;
    private readonly double bound;
    private bool hasSkipped;

    public SkipBound(LatticeProblem problem)
    {
        var (one, two) = (problem.First, problem.Second);
        this.problem = problem;
        first = new LogBetaSteps(one);
        second = new LogBetaSteps(two);
        pooled = new LogBetaSteps(new LatticeArm(one.Alpha + two.Alpha, one.Beta + two.Beta, one.Depth + two.Depth));
        logSquares = new double[two.Depth + 1];
        for (int distance = 0; distance < logSquares.Length; distance++)
            logSquares[distance] = 2 * Math.Log(Math.Max(0, distance - 1));

        // A prior that is itself far from a tie has a tiny value, as has a high power, and the bound shrinks with it.
        double logOverlap = Overlap.Log(one.Alpha, one.Beta, two.Alpha, two.Beta);
        double logShrink = Math.Min(0, logOverlap + Math.Log(8 * InverseCounts(0, 0)))
            + Math.Max(0, problem.Power - 2) * Math.Min(0, logOverlap + Math.Log(InverseCounts(0, 0)));
        bound = LargestBound * Math.Exp(logShrink);
        logLeastOverlap = Math.Log(LargestBound / 4) + logShrink - logOverlap;
    }

    /// <summary>The most that the states skipped so far can add to the value.</summary>
    public double ErrorBound => hasSkipped ? bound : 0;

    /// <summary>What a state must reach to be kept, from these pulls on.</summary>
    public Threshold At(int pulls1, int pulls2)
    {
        int remaining = problem.First.Depth - pulls1 + problem.Second.Depth - pulls2;
        double inverseCounts = InverseCounts(pulls1, pulls2), count2 = problem.Second.Count(pulls2);
        return problem.SkipsFarStates
            ? new(logLeastOverlap - Math.Log(remaining * inverseCounts), Math.Log(count2 * count2 * inverseCounts / 4))
            : Threshold.None;
    }

    /// <summary>
    /// The window for a state of the first arm. Outside it the bound holds at pulls2, and L only falls with
    /// more pulls, so it serves every later row too. The guess is a neighbour's window.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public Window Find(int pulls1, int wins1, int pulls2, Threshold threshold, Window guess)
    {
        var two = problem.Second;
        double least = threshold.LogOverlap + first.At(wins1, pulls1 - wins1);
        int tie = (int)Math.Clamp(problem.First.Mean(pulls1, wins1) * two.Count(pulls2) - two.Alpha, 0, pulls2);
        int lowest = Math.Min(guess.LeastWins, tie);
        int highest = Math.Clamp(pulls2 - guess.LeastLosses, Math.Min(tie + 1, pulls2), pulls2);
        while (lowest < tie && !Matters(lowest))
            lowest++;
        while (lowest > 0 && Matters(lowest - 1))
            lowest--;
        while (highest > tie + 1 && !Matters(highest))
            highest--;
        while (highest < pulls2 && Matters(highest + 1))
            highest++;

        if (!hasSkipped && (lowest > 0 || highest < pulls2))
            hasSkipped = true;
        return new Window(lowest, pulls2 - highest);

        [MethodImpl(Lanes.Inline)]
        bool Matters(int wins2) =>
            pooled.At(wins1 + wins2, pulls1 + pulls2 - wins1 - wins2) - second.At(wins2, pulls2 - wins2)
            >= least + double.MaxNative(0, logSquares[Math.Abs(wins2 - tie)] - threshold.LogVariance);
    }

    private double InverseCounts(int pulls1, int pulls2) =>
        1 / problem.First.Count(pulls1) + 1 / problem.Second.Count(pulls2);

    /// <param name="LogOverlap">The least log overlap near a tie, relative to the prior's.</param>
    /// <param name="LogVariance">log(s/4), in units of the second arm's wins.</param>
    public readonly record struct Threshold(double LogOverlap, double LogVariance)
    {
        public static Threshold None => new(double.NegativeInfinity, 0);
    }

    /// <summary>log B(α + wins, β + losses) − log B(α, β), from running sums.</summary>
    private readonly struct LogBetaSteps(LatticeArm arm)
    {
        private readonly double[] alphas = RunningLogs(arm.Alpha, arm.Depth);
        private readonly double[] betas = RunningLogs(arm.Beta, arm.Depth);
        private readonly double[] counts = RunningLogs(arm.Count(0), arm.Depth);

        [MethodImpl(Lanes.Inline)]
        public double At(int wins, int losses) => alphas[wins] + betas[losses] - counts[wins + losses];

        private static double[] RunningLogs(double start, int steps)
        {
            var sums = new double[steps + 1];
            for (int step = 0; step < steps; step++)
                sums[step + 1] = sums[step] + Math.Log(start + step);
            return sums;
        }
    }
}
