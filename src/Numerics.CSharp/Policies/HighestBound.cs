using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>An upper confidence bound. It rises with the rounds, and its inverse is much quicker than itself.</summary>
internal interface IUpperBound
{
    double Bound(JointBelief belief, int arm, double rounds);

    /// <summary>The rounds from which the arm's bound is at least x.</summary>
    double RoundsToReach(JointBelief belief, int arm, double x);
}

/// <summary>
/// Finds the arm with the highest bound, mostly without computing any: it looks, by bisection, for a level that only
/// one arm reaches. The last round's level usually still does, and only the arm that was pulled is asked again.
/// Where arms are too close to part, their bounds are computed, so the answer never depends on earlier rounds.
/// </summary>
internal sealed class HighestBound(IUpperBound policy, int armCount)
{
    // Tuned: the levels to try, and how far from the present round an answer is beyond rounding.
    private const int MostLevels = 24;
    private const double Margin = 1e-7;

    // For each arm: the belief that was last asked about, a level that it reached, and one that it did not.
    private readonly Belief[] asked = new Belief[armCount];
    private readonly Answer[] reached = new Answer[armCount], missed = new Answer[armCount];
    private readonly int[] contenders = new int[armCount];
    private double level = double.NaN;

    [MethodImpl(Lanes.Hot)]
    public void Allocate(JointBelief belief, double rounds, Span<double> shares)
    {
        for (int arm = 0; arm < contenders.Length; arm++)
            contenders[arm] = arm;
        var left = contenders.AsSpan(0, belief.HasFamilies ? Narrow(belief, rounds) : contenders.Length);
        bool areAlike = belief.HasFamilies && AreAlike(belief.Arms, left);
        shares.Fill(areAlike ? 0 : double.NegativeInfinity);
        foreach (int arm in left)
            shares[arm] = areAlike ? 1.0 / left.Length : policy.Bound(belief, arm, rounds);
        if (!areAlike)
            Minimizer.Highest(shares, shares);
    }

    private static bool AreAlike(ReadOnlySpan<Belief> arms, ReadOnlySpan<int> some)
    {
        foreach (int arm in some[1..])
        {
            if (arms[arm] != arms[some[0]])
                return false;
        }

        return true;
    }

    /// <summary>Moves the arms that may be the highest to the front, and returns their number.</summary>
    [MethodImpl(Lanes.Hot)]
    private int Narrow(JointBelief belief, double rounds)
    {
        var arms = belief.Arms;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            if (asked[arm] != arms[arm] || double.IsNaN(level))
                (asked[arm], reached[arm], missed[arm]) = (arms[arm], Answer.None, Answer.None);
        }

        var (low, high, step, count) = (double.NegativeInfinity, double.PositiveInfinity, 0.0, arms.Length);
        level = double.IsFinite(level) ? level : arms[ArmOrder.Leader(arms)].Mean + Scale(arms);
        for (int tries = 0; tries < MostLevels && Reaching(belief, rounds, count) is { } reaching; tries++)
        {
            (low, high, count) = reaching > 0 ? (level, high, reaching) : (low, level, count);
            if (reaching > 0 && AreAlike(arms, contenders.AsSpan(0, count)))
                break;
            step = step == 0 ? Scale(arms) : 2 * step;
            level = double.IsFinite(high - low) ? (low + high) / 2 : reaching > 0 ? level + step : level - step;
        }

        return count;
    }

    /// <summary>Moves the contenders that reach the level to the front. Null if one is too close to tell.</summary>
    [MethodImpl(Lanes.Hot)]
    private int? Reaching(JointBelief belief, double rounds, int count)
    {
        var (earlier, later, reaching) = (rounds * (1 - Margin), rounds * (1 + Margin), 0);
        for (int place = 0; place < count; place++)
        {
            int arm = contenders[place];
            if (missed[arm].Level <= level && missed[arm].Rounds > later)
                continue;
            if (!(reached[arm].Level >= level && reached[arm].Rounds < earlier))
            {
                var answer = new Answer(level, policy.RoundsToReach(belief, arm, level));
                if (!(answer.Rounds < earlier || answer.Rounds > later) || Ties.Tied(level, asked[arm].Mean))
                    return null;
                (answer.Rounds > later ? missed : reached)[arm] = answer;
                if (answer.Rounds > later)
                    continue;
            }

            (contenders[place], contenders[reaching]) = (contenders[reaching], arm);
            reaching++;
        }

        return reaching;
    }

    /// <summary>A first step: part of the narrowest unknown arm's deviation.</summary>
    private static double Scale(ReadOnlySpan<Belief> arms)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly var arm in arms)
            least = arm.IsKnown ? least : Math.Min(least, arm.Variance);
        return 0.7 * (double.IsFinite(least) ? Math.Sqrt(least) : 0.1);
    }

    private readonly record struct Answer(double Level, double Rounds)
    {
        public static Answer None => new(double.NaN, double.NaN);
    }
}
