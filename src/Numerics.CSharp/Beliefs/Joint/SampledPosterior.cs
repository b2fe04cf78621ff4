using System.Collections.Concurrent;
using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// Which of some jointly Gaussian arms is the best, by Monte Carlo with antithetic draws. The same draws serve every
/// belief, and an arm that is far behind the leader takes none.
/// </summary>
/// <remarks>
/// Where the leader is nearly sure, draws would find no rival, and a policy would stop learning. Each rival is then
/// compared with the leader alone, in closed form. That is exact for two arms.
/// </remarks>
internal sealed class SampledPosterior(GaussianBelief belief, int draws)
{
    private const int Pairs = 512, Width = 8;

    // Tuned: the draws that the rivals together must be due for draws to be taken, and that one must be due to take
    // part.
    private const double LeastDraws = 20, LeastRivalDraws = 0.05;

    private static readonly ConcurrentDictionary<int, float[]> FirstNormals = new();

    private readonly int arms = belief.ArmCount, rank = belief.Rank;
    private readonly int[] rivals = new int[belief.ArmCount];
    private readonly double[] deviations = new double[belief.ArmCount];

    // For each rival, in single precision: its lead over the leader, and then that lead's row of the root.
    private readonly float[] leads = new float[belief.ArmCount * (belief.Rank + 1)];

    // For each arm, E[z; it is the best].
    private readonly double[] sums = new double[belief.ArmCount * belief.Rank];

    /// <summary>Enough to play on. A refined summary takes as many as about a second allows.</summary>
    public static int DrawsFor(int arms, int rank, bool isRefined) =>
        2 * Pairs
        * (isRefined ? (int)Math.Clamp(Limits.PosteriorDrawWork / Pairs / rank / (30 + arms / 4.0), 16, 8192) : 1);

    [MethodImpl(Lanes.Hot)]
    public void Write(PosteriorSummary into, bool withInformation)
    {
        var means = belief.Means;
        int leader = 0;
        for (int arm = 1; arm < arms; arm++)
            leader = means[arm] > means[leader] ? arm : leader;
        Array.Clear(sums);
        double regret = CompareWithLeader(leader, into.Chances) * draws > LeastDraws
            ? Sample(leader, into.Chances)
            : AddUpPairs(leader, into.Chances);
        for (int arm = 0; arm < arms; arm++)
            into.Regrets[arm] = regret + Math.Max(0, Ties.Difference(means[leader], means[arm]));
        into.ExpectedMax = means[leader] + regret;
        if (withInformation)
            WriteInformation(into);
        EqualizeExchangeable(into);
    }

    private static float[] Normals(int rank, int chunk)
    {
        var random = new RandomStream(RandomStream.Key((ulong)rank, chunk));
        float[] normals = new float[Pairs * rank];
        foreach (ref float normal in normals.AsSpan())
            normal = (float)random.NextNormal();
        return normals;
    }

    /// <summary>Writes each arm's chance of beating the leader, and returns their sum.</summary>
    [MethodImpl(Lanes.Hot)]
    private double CompareWithLeader(int leader, double[] chances)
    {
        double sum = 0;
        for (int arm = 0; arm < arms; arm++)
        {
            double deviation = deviations[arm] = Math.Sqrt(belief.GapVariance(arm, leader));
            sum += chances[arm] = deviation > 0
                ? Normal.Cdf((belief.Means[arm] - belief.Means[leader]) / deviation)
                : 0;
        }

        return sum;
    }

    /// <summary>
    /// Returns the leader's regret. By Stein's identity E[z; a rival leads] is the density times its direction.
    /// </summary>
    private double AddUpPairs(int leader, double[] chances)
    {
        double regret = 0, others = 0;
        for (int arm = 0; arm < arms; arm++)
        {
            if (deviations[arm] == 0)
                continue;
            var lead = Tails.OfGaussian(belief.Means[leader] - belief.Means[arm], deviations[arm]);
            (regret, others) = (regret + lead.Excess, others + chances[arm]);
            for (int at = 0; at < rank; at++)
            {
                double direction = (belief.Row(arm)[at] - belief.Row(leader)[at]) / deviations[arm];
                sums[leader * rank + at] -= sums[arm * rank + at] = lead.Covariance / deviations[arm] * direction;
            }
        }

        chances[leader] = 1 - others;
        return regret;
    }

    /// <summary>Returns the leader's regret.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Sample(int leader, double[] chances)
    {
        int count = ChooseRivals(leader, chances);
        Array.Clear(chances);
        for (int chunk = 0; chunk < draws / (2 * Pairs); chunk++)
        {
            float[] normals = chunk == 0 ? FirstNormals.GetOrAdd(rank, Normals, 0) : Normals(rank, chunk);
            for (int start = 0; start < normals.Length; start += Width * rank)
            {
                var block = normals.AsSpan(start, Width * rank);
                var (ahead, behind) = Winners(block, leader, count);
                Count(block, ahead, 1, leader, chances);
                Count(block, behind, -1, leader, chances);
            }
        }

        double regret = 0, others = 0;
        foreach (int arm in rivals.AsSpan(0, count))
        {
            others += chances[arm] /= draws;
            regret += chances[arm] * (belief.Means[arm] - belief.Means[leader]);
            for (int at = 0; at < rank; at++)
            {
                sums[leader * rank + at] -= sums[arm * rank + at] /= draws;
                regret += sums[arm * rank + at] * (belief.Row(arm)[at] - belief.Row(leader)[at]);
            }
        }

        chances[leader] = Math.Max(0, 1 - others);
        return Math.Max(0, regret);
    }

    /// <summary>Leads are scaled by the largest deviation, so that single precision holds them in any unit.</summary>
    private int ChooseRivals(int leader, double[] chances)
    {
        var (count, scale) = (0, 0.0);
        for (int arm = 0; arm < arms; arm++)
        {
            if (chances[arm] * draws > LeastRivalDraws)
                (rivals[count++], scale) = (arm, Math.Max(scale, deviations[arm]));
        }

        for (int rival = 0; rival < count; rival++)
        {
            var lead = leads.AsSpan(rival * (rank + 1), rank + 1);
            lead[0] = (float)((belief.Means[rivals[rival]] - belief.Means[leader]) / scale);
            for (int at = 0; at < rank; at++)
                lead[at + 1] = (float)((belief.Row(rivals[rival])[at] - belief.Row(leader)[at]) / scale);
        }

        return count;
    }

    /// <summary>The best arm at each of eight draws, and at their mirror images.</summary>
    [MethodImpl(Lanes.Hot)]
    private (Vector256<int> Ahead, Vector256<int> Behind) Winners(ReadOnlySpan<float> block, int leader, int count)
    {
        Vector256<float> topAhead = default, topBehind = default;
        Vector256<int> ahead = Vector256.Create(leader), behind = ahead;
        ref readonly float normals = ref block[0];
        ref float lead = ref leads[0];
        for (int rival = 0; rival < count; rival++, lead = ref Unsafe.Add(ref lead, rank + 1))
        {
            Vector256<float> move = default, gap = Vector256.Create(lead);
            for (nuint at = 0; at < (nuint)rank; at++)
                move += Vector256.LoadUnsafe(in normals, at * Width) * Unsafe.Add(ref lead, at + 1);
            var arm = Vector256.Create(rivals[rival]);
            ahead = Vector256.ConditionalSelect(Vector256.GreaterThan(gap + move, topAhead).AsInt32(), arm, ahead);
            behind = Vector256.ConditionalSelect(Vector256.GreaterThan(gap - move, topBehind).AsInt32(), arm, behind);
            (topAhead, topBehind) =
                (Vector256.MaxNative(gap + move, topAhead), Vector256.MaxNative(gap - move, topBehind));
        }

        return (ahead, behind);
    }

    /// <summary>The leader's sums follow from the others', since the draws sum to 0.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Count(ReadOnlySpan<float> block, Vector256<int> winners, double sign, int leader, double[] wins)
    {
        var upsets = ~Vector256.Equals(winners, Vector256.Create(leader));
        for (uint lanes = upsets.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
        {
            int lane = System.Numerics.BitOperations.TrailingZeroCount(lanes), arm = winners[lane];
            var own = sums.AsSpan(arm * rank, rank);
            wins[arm]++;
            for (int at = 0; at < own.Length; at++)
                own[at] += sign * block[at * Width + lane];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void WriteInformation(PosteriorSummary into)
    {
        Array.Clear(into.Covariances);
        for (int best = 0; best < arms; best++)
        {
            for (int arm = 0; into.Chances[best] > 0 && arm < arms; arm++)
                into.Covariances[arm * arms + best] = Series.Dot(belief.Row(arm), sums.AsSpan(best * rank, rank));
        }

        Posterior.WriteInformation(into.Chances, into.Covariances, into.InformationValues);
    }

    /// <summary>
    /// Arms that could swap places get their average, so that the draws' noise does not break their tie.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void EqualizeExchangeable(PosteriorSummary into)
    {
        int[] first = rivals;
        bool any = false;
        for (int arm = 0; arm < arms; arm++)
        {
            int twin = 0;
            while (twin < arm
                && !(into.Regrets[twin] == into.Regrets[arm] && first[twin] == twin && AreExchangeable(twin, arm)))
            {
                twin++;
            }
            (first[arm], any) = (twin, any || twin < arm);
        }

        foreach (var group in any ? Enumerable.Range(0, arms).GroupBy(arm => first[arm]) : [])
        {
            var (chance, information) =
                (group.Average(arm => into.Chances[arm]), group.Average(arm => into.InformationValues[arm]));
            foreach (int arm in group)
                (into.Chances[arm], into.InformationValues[arm]) = (chance, information);
        }
    }

    private bool AreExchangeable(int one, int other)
    {
        double variance = belief.Covariance(one, one);
        if (!Ties.Tied(variance, belief.Covariance(other, other)))
            return false;
        for (int third = 0; third < arms; third++)
        {
            double difference = belief.Covariance(one, third) - belief.Covariance(other, third);
            if (third != one && third != other && Math.Abs(difference) > Ties.Tolerance * variance)
                return false;
        }

        return true;
    }
}
