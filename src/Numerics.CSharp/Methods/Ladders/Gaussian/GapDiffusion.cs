namespace R2Bandit.Methods.Ladders;

/// <summary>
/// The expectation of u after the gap's variance has fallen, each lane by its own amount. It solves
/// ∂u/∂t = u″ − z·u′ with a two-stage implicit method of second order, which damps the kinks that policies leave.
/// </summary>
internal sealed class GapDiffusion(GapGrid grid, double longestStep)
{
    // The diagonal coefficient, 1 − 1/√2, that makes the method L-stable.
    private const double Gamma = 0.29289321881345248;

    // After this long z has forgotten where it began.
    private const double LongestTime = 16;

    private readonly double[] factors = new double[3 * grid.Count * Lanes.Most];
    private readonly double[] scratch = new double[2 * grid.Count * Lanes.Most];
    private readonly double[] stage = new double[2 * grid.Count * Lanes.Most];
    private readonly double[] stepCounts = new double[Lanes.Most];

    /// <summary>Factors the tridiagonal system for the given share of the variance that is left.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Prepare<T>(T varianceLeft)
        where T : struct, ILanes<T>
    {
        T time = T.Min(-0.5 * T.Log(varianceLeft), LongestTime);
        T steps = T.Min(T.Floor(time / longestStep) + 1, Math.Ceiling(1 / longestStep));
        steps.Store(ref stepCounts[0]);
        T weight = Gamma * time / steps, above = 0;
        for (int node = 0; node < grid.Count; node++)
        {
            T down = weight * grid.Below[node], up = weight * grid.Above[node];
            T pivot = 1 / (1 + down + up - down * above);
            above = up * pivot;
            ref double row = ref factors[3 * node * T.Count];
            pivot.Store(ref row);
            (down * pivot).Store(ref row, T.Count);
            above.Store(ref row, 2 * T.Count);
        }
    }

    /// <summary>Diffuses two fields in place. They alternate, a vector of each for every node.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Apply<T>(Span<double> fields)
        where T : struct, ILanes<T>
    {
        int length = 2 * grid.Count * T.Count;
        T steps = T.Load(in stepCounts[0]);
        for (double done = 0; T.Bits(T.LessThan(done, steps)) != 0; done++)
        {
            Invert<T>(fields, stage);
            for (int at = 0; at < length; at += T.Count)
            {
                T start = T.Load(in fields[at]);
                T.MultiplyAdd((1 - Gamma) / Gamma, T.Load(in stage[at]) - start, start).Store(ref stage[at]);
            }

            Invert<T>(stage, stage);
            T active = T.LessThan(done, steps);
            for (int at = 0; at < length; at += T.Count)
                T.Select(active, T.Load(in stage[at]), T.Load(in fields[at])).Store(ref fields[at]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Invert<T>(ReadOnlySpan<double> source, Span<double> target)
        where T : struct, ILanes<T>
    {
        T one = 0, two = 0;
        for (int node = 0; node < grid.Count; node++)
        {
            ref double row = ref factors[3 * node * T.Count], kept = ref scratch[2 * node * T.Count];
            ref readonly double given = ref source[2 * node * T.Count];
            T pivot = T.Load(in row), down = T.Load(in row, T.Count);
            (one = T.MultiplyAdd(down, one, pivot * T.Load(in given))).Store(ref kept);
            (two = T.MultiplyAdd(down, two, pivot * T.Load(in given, T.Count))).Store(ref kept, T.Count);
        }

        for (int node = grid.Count - 1; node >= 0; node--)
        {
            ref double kept = ref scratch[2 * node * T.Count], solved = ref target[2 * node * T.Count];
            T up = T.Load(in factors[(3 * node + 2) * T.Count]);
            (one = T.MultiplyAdd(up, one, T.Load(in kept))).Store(ref solved);
            (two = T.MultiplyAdd(up, two, T.Load(in kept, T.Count))).Store(ref solved, T.Count);
        }
    }
}
