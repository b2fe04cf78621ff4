namespace R2Bandit.Decisions;

/// <summary>
/// Firth and de Menezes' quasi-variances: a q for each arm such that qᵢ + qⱼ is close to the variance of the difference
/// of arms i and j. They let correlated effects be treated as independent beliefs. Up to three arms the sums are exact,
/// but for <see cref="LeastFraction"/>.
/// </summary>
internal static class QuasiVariances
{
    /// <summary>
    /// Tuned. An arm that alone links two others has q = 0, which no belief can hold. It gets this much of its own
    /// variance, which widens a difference's sd by at most 1%.
    /// </summary>
    private const double LeastFraction = 0.02;

    /// <summary>
    /// Tuned. No difference is given less than this much of its variance: its sd is at most 5% short.
    /// </summary>
    private const double LeastCover = 0.9025;

    private const int MostSweeps = 200;
    private const double Settled = 1e-6;

    /// <param name="differences">The variance of each difference.</param>
    /// <param name="own">Each arm's variance if the period effects were known.</param>
    /// <returns>The quasi-variances, and the largest ratio of a difference's sd under them to its true sd.</returns>
    public static (double[] Variances, double Widening) Fit(double[,] differences, double[] own)
    {
        double[] q = own.Length == 3 ? OfThree(differences) : LeastSquaresInLogs(differences, own);
        for (int arm = 0; arm < q.Length; arm++)
            q[arm] = Math.Max(q[arm], LeastFraction * own[arm]);

        var pairs = Enumerable.Range(0, q.Length).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)));
        foreach (var (i, j) in pairs)
        {
            double growth = Math.Max(1, LeastCover * differences[i, j] / (q[i] + q[j]));
            (q[i], q[j]) = (growth * q[i], growth * q[j]);
        }

        return (q, Math.Sqrt(pairs.Max(pair => (q[pair.i] + q[pair.j]) / differences[pair.i, pair.j])));
    }

    private static double[] OfThree(double[,] v) =>
        [(v[0, 1] + v[0, 2] - v[1, 2]) / 2, (v[0, 1] + v[1, 2] - v[0, 2]) / 2, (v[0, 2] + v[1, 2] - v[0, 1]) / 2];

    /// <summary>
    /// Minimises Σ log²((qᵢ + qⱼ)/vᵢⱼ). Each sweep scales a q by the mean shortfall of its sums, weighted by its part
    /// in each; that mean is 0 where the gradient is. Two arms end in the ratio of their own variances.
    /// </summary>
    private static double[] LeastSquaresInLogs(double[,] differences, double[] own)
    {
        double[] q = own;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double[] steps = [.. Enumerable.Range(0, q.Length).Select(Shortfall)];
            q = [.. q.Zip(steps, (variance, step) => variance * Math.Exp(step))];
            if (steps.Max(Math.Abs) < Settled)
                break;
        }

        return q;

        double Shortfall(int arm)
        {
            double sum = 0, parts = 0;
            for (int other = 0; other < q.Length; other++)
            {
                if (other == arm)
                    continue;
                double part = q[arm] / (q[arm] + q[other]);
                sum += part * Math.Log(differences[arm, other] / (q[arm] + q[other]));
                parts += part;
            }

            return sum / parts;
        }
    }
}
