using R2Bandit.Mathematics;
using R2Bandit.Methods.Ladders;

namespace R2Bandit.Methods.Horizon;

/// <summary>A Beta arm against another or a known one, over a known horizon.</summary>
/// <remarks>
/// The wins of a long horizon are too many for a ladder, so both arms count as known at a top count. That leaves out
/// the regret of near ties alone. Gaussian arms with the same counts lose the same to the same top, in proportion to
/// the chance of a tie, and their whole regret can be solved: so W = W(truncated) + scale·(G − G(truncated)).
/// </remarks>
internal sealed class BetaHorizonLadder(Belief first, Belief rival, double z, int horizon)
{
    // A known arm stands on the ladder as a Beta arm with this count, which never climbs.
    private const double KnownCount = 1e17;

    // Tuned: the top has about so many of the rarer outcome, and is at least this multiple of the priors' counts.
    private const double TopWins = 250, LeastMultiple = 16;

    // Tuned: the extrapolation's error allowance, which is large where wins are few; and the part of its series that
    // the regret beyond the top has been found to be.
    private const double Allowance = 0.6, SeriesPart = 0.7;

    private readonly Belief second = StandIn(rival);

    private double RarerShapes => Math.Min(first.Alpha + second.Alpha, first.Beta + second.Beta);

    /// <summary>Whether the ladder can hold a known rival of a Beta arm.</summary>
    public static bool CanPair(in Belief first, in Belief second) =>
        first.Kind != BeliefKind.Beta || (StandIn(second) is var arm && BetaBinomial.InRange(arm.Alpha, arm.Beta));

    public RegretEstimate Solve(double effort, RunControl run)
    {
        // Far from a tie, the skew weighs more and the gap takes longer to close.
        double wins = TopWins * Math.Sqrt(effort);
        double multiple = Math.Max(2 * wins / RarerShapes, LeastMultiple * Math.Sqrt(effort) * (1 + z * z / 4));
        double top = Math.Max(2, Math.Max(first.Count, second.Count)) * Math.Min(multiple, wins);
        var lumping = Lumping.Within(Limits.HorizonLadderStates, effort, trial => Sweep(trial, top).Beliefs);
        if (horizon <= top)
            return lumping.Extrapolate((at, itsRun) => Sweep(at, top).Solve(itsRun), Allowance, run);

        var gaussian = new GaussianHorizonLadder(first.Count, second.Count, first.Count / second.Count, z, horizon);
        double scale = (1 / first.Count + 1 / second.Count)
            * Math.Exp(Overlap.Log(first.Alpha, first.Beta, second.Alpha, second.Beta)) / Normal.Density(z);

        // Long rungs cost both kinds of arm about the same, so their difference is what is extrapolated.
        Dictionary<Lumping, double> excesses = [];
        var excess =
            lumping.Extrapolate((at, itsRun) => excesses[at] = Excess(at, top, itsRun), Allowance, run.Step(0, 2));
        var middle = lumping with { Stretch = 2 };
        return excess + scale * gaussian.Solve(effort, run.Step(1, 2))
            + BeyondTop(excesses[middle] - Excess(middle, top / 4, run.Quiet), top);

        double Excess(Lumping at, double count, RunControl itsRun) => Sweep(at, count).Solve(itsRun)
            - scale * gaussian.SolveTruncated(Climb(first, at, count), Climb(second, at, count), at, itsRun.Quiet);
    }

    private static Belief StandIn(in Belief arm) =>
        arm.IsKnown ? new(BeliefKind.Beta, arm.Mean * KnownCount, (1 - arm.Mean) * KnownCount) : arm;

    /// <summary>
    /// What ever higher tops would add, from what the last factor of four added. The skew's part halves with each such
    /// factor. That of the rates which have shown no win yet falls more slowly where a shape is small.
    /// </summary>
    private RegretEstimate BeyondTop(double lastGain, double top)
    {
        double ratio = Math.Max(0.5, Math.Pow(4, -RarerShapes)), terms = 1 + Math.Log(horizon / top, 4);
        double rest = SeriesPart * lastGain * ratio * (1 - Math.Pow(ratio, terms)) / (1 - ratio);
        return new(rest, Math.Abs(rest));
    }

    private Rungs Climb(in Belief arm, Lumping lumping, double top) =>
        lumping.Climb(arm.Count, horizon > top ? top - arm.Count : horizon, horizon);

    private BetaHorizonSweep Sweep(Lumping lumping, double top)
    {
        // Tuned. A gap is worth exploring while its chance is above about count / horizon.
        double rarity = 9 + Math.Log(1 + horizon / Math.Max(first.Count, 20));
        return new(
            new BetaChain(first, second, Climb(first, lumping, top), rarity),
            new BetaChain(second, first, Climb(second, lumping, top), rarity),
            horizon,
            isTruncated: horizon > top);
    }
}
