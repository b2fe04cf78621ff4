using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>
/// Exact Beta draws in eight independent lanes, as the ratio of two Gamma draws by Marsaglia and Tsang's method.
/// With s = √(shape − 1/3) and a normal x, that method proposes (3s + x)³ / (27 s). Nearly all proposals pass a
/// test without logarithms. A lane that fails it is settled from a spare stream of its own, so that no lane's draws
/// depend on its neighbours.
/// </summary>
internal sealed class BetaSampler
{
    private readonly RandomStream[] spares = new RandomStream[RandomLanes.Count];
    private RandomLanes random;

    public void Seed(ReadOnlySpan<ulong> keys)
    {
        random = RandomLanes.Under(keys, 0);
        for (int lane = 0; lane < spares.Length; lane++)
            spares[lane] = new RandomStream(RandomStream.Key(keys[lane], 1));
    }

    /// <summary>Writes θ / (1 − θ) for each pair of shapes. Every shape must be at least 1.</summary>
    [MethodImpl(Lanes.Hot)]
    public void DrawOdds(
        ReadOnlySpan<Vector512<double>> alphas, ReadOnlySpan<Vector512<double>> betas, Span<Vector512<double>> odds)
    {
        var third = Vector512.Create(1 / 3.0);
        for (int arm = 0; arm < odds.Length; arm++)
        {
            var (x, y) = random.NextNormals();
            var (s, t) = (Vector512.Sqrt(alphas[arm] - third), Vector512.Sqrt(betas[arm] - third));
            var ratio = Accepted(s, x) / Accepted(t, y);
            odds[arm] = ratio * ratio * ratio * (t / s);
        }
    }

    /// <summary>
    /// The log-odds, for any shapes. Below 1, Gamma(a) is Gamma(a + 1) · U^(1/a), which underflows for tiny shapes
    /// while its logarithm does not.
    /// </summary>
    public Vector512<double> DrawLogOdds(Vector512<double> alpha, Vector512<double> beta)
    {
        var one = Vector512<double>.One;
        var (smallAlpha, smallBeta) = (Vector512.LessThan(alpha, one), Vector512.LessThan(beta, one));
        Span<Vector512<double>> odds = [default];
        DrawOdds([alpha + (one & smallAlpha)], [beta + (one & smallBeta)], odds);
        return UnitFunctions.Log(odds[0])
            + (smallAlpha & (UnitFunctions.Log(random.NextUniform()) / alpha))
            - (smallBeta & (UnitFunctions.Log(random.NextUniform()) / beta));
    }

    /// <summary>
    /// 3s + x for an accepted x. The chance of rejection is at most x⁴ / (36 s · min(3s, 3s + x)), so a uniform above
    /// that bound accepts at once.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private Vector512<double> Accepted(Vector512<double> s, Vector512<double> x)
    {
        var uniform = random.NextUniform();
        var proposal = 3 * s + x;
        var square = x * x;
        ulong doubtful = Vector512
            .LessThanOrEqual(uniform * (36 * s) * Vector512.MinNative(3 * s, proposal), square * square)
            .ExtractMostSignificantBits();
        return doubtful == 0 ? proposal : Settle(doubtful, s, x, uniform);
    }

    [MethodImpl(MethodImplOptions.NoInlining | Lanes.Hot)]
    private Vector512<double> Settle(ulong lanes, Vector512<double> s, Vector512<double> x, Vector512<double> uniform)
    {
        var proposals = 3 * s + x;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            var (normal, draw) = (x[lane], uniform[lane]);
            while (!Accepts(s[lane], normal, draw))
                (normal, draw) = (spares[lane].NextNormal(), spares[lane].NextUniform());
            var here = Vector512.Equals(Vector512<long>.Indices, Vector512.Create((long)lane)).AsDouble();
            proposals = Vector512.ConditionalSelect(here, Vector512.Create(3 * s[lane] + normal), proposals);
        }

        return proposals;
    }

    /// <summary>The exact test: log(1 − u) &lt; −3s² ∫ v³ / (1 + v) dv, from 0 to y = x / (3s).</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool Accepts(double s, double x, double uniform)
    {
        double y = x / (3 * s);
        if (y <= -1)
            return false;
        // For huge shapes the closed form cancels completely.
        double integral = Math.Abs(y) < 0.01
            ? y * y * y * y * (1 / 4.0 - y * (1 / 5.0 - y * (1 / 6.0 - y * (1 / 7.0 - y * (1 / 8.0 - y / 9)))))
            : y * (1 - y * (0.5 - y / 3)) - Math.Log(1 + y);
        double exponent = 3 * s * s * integral;
        return uniform > exponent || Math.Log(1 - uniform) < -exponent;
    }
}
