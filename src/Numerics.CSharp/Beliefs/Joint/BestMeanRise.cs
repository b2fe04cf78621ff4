using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// The expected rise of the highest mean from one Gaussian observation. The highest mean has a kink wherever the leader
/// changes, which quadrature would miss, so each piece between two kinks is integrated in closed form.
/// </summary>
internal static class BestMeanRise
{
    // Derived: the error is of the second order in that of a kink's place.
    private const int Halvings = 26;

    /// <summary>Each mean moves along a line in the observation, so the highest is their upper envelope.</summary>
    public static void Write(GaussianBelief belief, Span<double> rises)
    {
        Span<double> slopes = stackalloc double[rises.Length];
        var means = belief.Means;
        for (int arm = 0; arm < rises.Length; arm++)
        {
            double deviation = Math.Sqrt(belief.Covariance(arm, arm) + belief.NoiseVariance(arm));
            int leader = 0;
            for (int other = 0; other < slopes.Length; other++)
            {
                slopes[other] = belief.Covariance(other, arm) / deviation;
                if ((slopes[other], -means[other]).CompareTo((slopes[leader], -means[leader])) < 0)
                    leader = other;
            }

            rises[arm] = 0;
            for (int next; (next = Overtaker(means, slopes, leader)) >= 0; leader = next)
            {
                double gap = Math.Abs(means[next] - means[leader]);
                rises[arm] += Normal.ExpectedExcess(-gap, slopes[next] - slopes[leader]);
            }
        }
    }

    /// <summary>The kinks are found by bisection between the nodes of the predictive law.</summary>
    public static void Write(ScenarioBelief belief, Span<double> rises)
    {
        var (later, present) = (belief.Copy(), ArmOrder.Leader(belief.Arms));
        rises.Clear();
        for (int arm = 0; arm < rises.Length; arm++)
        {
            if (belief.IsKnown(arm))
                continue;
            var nodes = belief.Predict(arm).Select(node => LeaderAfter(arm, node.Value)).ToArray();
            double rise = belief.Arms[nodes[0].Leader].Mean - belief.Arms[present].Mean;
            for (int node = 1; node < nodes.Length; node++)
                rise += Between(arm, nodes[node - 1], nodes[node], Halvings);
            rises[arm] = Math.Max(0, rise);
        }

        (double Observed, int Leader) LeaderAfter(int arm, double observed)
        {
            later.CopyFrom(belief);
            later.Observe(arm, 1, observed);
            return (observed, ArmOrder.Leader(later.Arms));
        }

        double Between(int arm, (double Observed, int Leader) low, (double Observed, int Leader) high, int halvings)
        {
            double middle = (low.Observed + high.Observed) / 2;
            if (low.Leader == high.Leader || halvings == 0)
                return low.Leader == high.Leader ? 0 : GainAbove(belief, arm, middle, low.Leader, high.Leader);
            var found = LeaderAfter(arm, middle);
            return Between(arm, low, found, halvings - 1) + Between(arm, found, high, halvings - 1);
        }
    }

    /// <summary>The steeper line that crosses the leader's first, or −1.</summary>
    private static int Overtaker(ReadOnlySpan<double> means, ReadOnlySpan<double> slopes, int leader)
    {
        var (first, earliest) = (-1, double.PositiveInfinity);
        for (int arm = 0; arm < means.Length; arm++)
        {
            double crossing = (means[leader] - means[arm]) / (slopes[arm] - slopes[leader]);
            if (slopes[arm] > slopes[leader] && crossing < earliest)
                (first, earliest) = (arm, crossing);
        }

        return first;
    }

    /// <summary>What a change of leader gains, counted only where the observation lies above a kink.</summary>
    private static double GainAbove(ScenarioBelief belief, int arm, double kink, int before, int after)
    {
        double gain = 0, deviation = Math.Sqrt(belief.NoiseVariance(arm));
        for (int at = 0; at < belief.Possible.Length; at++)
        {
            var rewards = belief.Table.Rewards(belief.Possible[at]);
            double above = Normal.Cdf((belief.Table.Observed(belief.Possible[at])[arm] - kink) / deviation);
            gain += belief.Weights[at] * above * (rewards[after] - rewards[before]);
        }

        return gain;
    }
}
