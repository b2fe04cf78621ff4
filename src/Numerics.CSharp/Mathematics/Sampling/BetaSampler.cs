using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace R2Bandit.Mathematics;

/// <summary>
/// Exact Beta draws for a number of arms in eight independent lanes, as ratios of Gamma draws by Marsaglia and
/// Tsang's method. With s = √(shape − 1/3) and a normal x, that method proposes (3s + x)³ / (27 s). Nearly all
/// proposals pass a test without logarithms. The rest are settled one by one from a spare stream in each lane, so
/// that no lane depends on its neighbours. Each stage is a loop of its own, short enough for the processor to overlap.
/// </summary>
internal sealed class BetaSampler(int arms)
{
    private readonly RandomStream[] spares = new RandomStream[RandomLanes.Count];

    // One vector for each shape.
    private readonly NormalPool pool = new(2 * arms);
    private readonly LaneArray uniforms = new(2 * arms);
    private readonly LaneArray roots = new(2 * arms);
    private readonly LaneArray raisedShapes = new(2 * arms);

    // One bit for each shape and lane, set where the quick test did not accept.
    private readonly ulong[] undecided = new ulong[(2 * arms + 7) / 8];

    private RandomLanes random;

    public void Seed(ReadOnlySpan<ulong> keys)
    {
        random = RandomLanes.Under(keys, 0);
        pool.Seed(RandomLanes.Under(keys, 1));
        for (int lane = 0; lane < spares.Length; lane++)
            spares[lane] = new RandomStream(RandomStream.Key(keys[lane], 2));
    }

    /// <summary>Writes each arm's θ / (1 − θ). The shapes are α and β of each arm in turn, all at least 1.</summary>
    [MethodImpl(Lanes.Hot)]
    public void DrawOdds(ReadOnlySpan<Vector512<double>> shapes, Span<Vector512<double>> odds)
    {
        var normals = pool.Take();
        TestQuickly(shapes, normals);
        SettleUndecided(normals);
        var rootOf = roots.Span;
        for (int arm = 0; arm < odds.Length; arm++)
        {
            var (s, t) = (rootOf[2 * arm], rootOf[2 * arm + 1]);
            var (top, bottom) = (3 * s + normals[2 * arm], 3 * t + normals[2 * arm + 1]);
            var ratio = top / bottom;
            odds[arm] = ratio * ratio * (top * t / (bottom * s));
        }
    }

    /// <summary>
    /// The log-odds, for any shapes. Below 1, Gamma(a) is Gamma(a + 1) · U^(1/a), which underflows for tiny shapes
    /// while its logarithm does not.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void DrawLogOdds(ReadOnlySpan<Vector512<double>> shapes, Span<Vector512<double>> logOdds)
    {
        var raised = raisedShapes.Span;
        for (int at = 0; at < shapes.Length; at++)
            raised[at] = shapes[at] + (IsSmall(shapes[at]) & Vector512<double>.One);
        DrawOdds(raised, logOdds);
        for (int arm = 0; arm < logOdds.Length; arm++)
            logOdds[arm] = UnitFunctions.Log(logOdds[arm]) + Lowering(shapes[2 * arm]) - Lowering(shapes[2 * arm + 1]);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> IsSmall(Vector512<double> shape) =>
        Vector512.LessThan(shape, Vector512<double>.One);

    /// <summary>The exact test: log(1 − u) &lt; −3s² ∫ v³ / (1 + v) dv, from 0 to y = x / (3s).</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool Accepts(double s, double x, double uniform)
    {
        if (uniform * 36 * s * (3 * s + double.MinNative(0, x)) > x * x * x * x)
            return true;
        double y = x / (3 * s);
        if (y <= -1)
            return false;
        // For huge shapes the closed form cancels completely.
        double integral = Math.Abs(y) < 0.01
            ? y * y * y * y * (1 / 4.0 - y * (1 / 5.0 - y * (1 / 6.0 - y * (1 / 7.0 - y * (1 / 8.0 - y / 9)))))
            : y * (1 - y * (0.5 - y / 3)) - Math.Log(1 + y);
        double r = 3 * s * s * integral;
        // 1 − exp(−r) is at least r − r²/2, which settles most rejections.
        return uniform > r * (1 - r / 2) && 1 - uniform < Math.Exp(-r);
    }

    [MethodImpl(Lanes.Inline)]
    private Vector512<double> Lowering(Vector512<double> shape) =>
        IsSmall(shape) & (UnitFunctions.Log(random.NextUniform()) / shape);

    /// <summary>Rejection has a chance of at most x⁴ / (36 s · min(3s, 3s + x)): a higher uniform accepts.</summary>
    [MethodImpl(Lanes.Hot)]
    private void TestQuickly(ReadOnlySpan<Vector512<double>> shapes, ReadOnlySpan<Vector512<double>> normals)
    {
        var stream = random;
        var flags = MemoryMarshal.AsBytes(undecided.AsSpan());
        Span<Vector512<double>> rootOf = roots.Span, uniformOf = uniforms.Span;
        for (int at = 0; at < shapes.Length; at++)
        {
            var (s, x) = (rootOf[at] = Vector512.Sqrt(shapes[at] - Vector512.Create(1 / 3.0)), normals[at]);
            var uniform = uniformOf[at] = stream.NextUniform();
            var bound = uniform * (36 * s) * (3 * s + Vector512.MinNative(Vector512<double>.Zero, x));
            flags[at] = (byte)Vector512.LessThanOrEqual(bound, x * x * (x * x)).ExtractMostSignificantBits();
        }

        random = stream;
    }

    [MethodImpl(Lanes.Hot)]
    private void SettleUndecided(Span<Vector512<double>> normals)
    {
        var x = MemoryMarshal.Cast<Vector512<double>, double>(normals);
        var u = MemoryMarshal.Cast<Vector512<double>, double>(uniforms.Span);
        var s = MemoryMarshal.Cast<Vector512<double>, double>(roots.Span);
        for (int word = 0; word < undecided.Length; word++)
        {
            for (ulong bits = undecided[word]; bits != 0; bits &= bits - 1)
            {
                int at = 64 * word + BitOperations.TrailingZeroCount(bits);
                ref var spare = ref spares[at % RandomLanes.Count];
                while (!Accepts(s[at], x[at], u[at]))
                    (x[at], u[at]) = (spare.NextNormal(), spare.NextUniform());
            }
        }
    }
}
