using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace R2Bandit.Decisions;

/// <summary>
/// Weighted least squares for value = arm effect + period effect. A period's effect is the weighted mean of what its
/// arms leave unexplained; putting that in leaves one equation for each arm, however many periods there are.
/// </summary>
internal sealed class TwoWayFit
{
    private readonly PeriodTable table;
    private readonly Cholesky<double> information;

    /// <summary>The values and weights are in the order of the table's cells.</summary>
    public TwoWayFit(PeriodTable table, double[] values, double[] weights)
    {
        this.table = table;
        double[] periodWeights = SumByPeriod(cell => weights[cell]);
        var (matrix, score) = NormalEquations(values, weights, periodWeights);
        information = Matrix<double>.Build.Dense(score.Length, score.Length, matrix).Cholesky();
        ArmEffects = information.Solve(Vector<double>.Build.Dense(score)).ToArray();
        PeriodEffects = SumByPeriod(cell =>
            weights[cell] / periodWeights[table.Cells[cell].Period]
            * (values[cell] - ArmEffects[table.Cells[cell].Arm]));
    }

    /// <summary>Only differences within a linked group mean anything: its first arm's effect is held at 0.</summary>
    public double[] ArmEffects { get; }

    public double[] PeriodEffects { get; }

    public double Fitted(PeriodCell cell) => ArmEffects[cell.Arm] + PeriodEffects[cell.Period];

    /// <summary>The variance of each difference of two arms' effects, if the weights are inverse variances.</summary>
    public double[,] DifferenceVariances()
    {
        int arms = ArmEffects.Length;
        var covariance = information.Solve(Matrix<double>.Build.DenseIdentity(arms));
        foreach (int[] group in table.Groups)
            covariance[group[0], group[0]] = 0;
        double[,] variances = new double[arms, arms];
        for (int one = 0; one < arms; one++)
        {
            for (int other = 0; other < arms; other++)
                variances[one, other] = covariance[one, one] + covariance[other, other] - 2 * covariance[one, other];
        }

        return variances;
    }

    /// <summary>Each pair of arms in a period gives their difference, with weight w₁·w₂/Σw.</summary>
    private (double[] Matrix, double[] Score) NormalEquations(double[] values, double[] weights, double[] periodWeights)
    {
        int arms = table.Arms.Length, first = 0;
        var (matrix, score, shares) = (new double[arms * arms], new double[arms], new double[arms]);
        foreach (var (period, cells) in table.Periods.Index())
        {
            // Distances from the heaviest cell keep their digits, however large the values are.
            double origin = values[Enumerable.Range(first, cells.Length).MaxBy(at => weights[at])], center = 0;
            Array.Clear(shares);
            for (int at = 0; at < cells.Length; at++)
            {
                shares[cells[at].Arm] = weights[first + at] / periodWeights[period];
                center += shares[cells[at].Arm] * (values[first + at] - origin);
            }

            foreach (var cell in cells)
            {
                var row = matrix.AsSpan(cell.Arm * arms, arms);
                TensorPrimitives.MultiplyAdd(shares, -weights[first], row, row);
                score[cell.Arm] += weights[first] * (values[first++] - origin - center);
            }
        }

        // Each row sums to 0, which gives its diagonal without cancellation.
        for (int arm = 0; arm < arms; arm++)
        {
            matrix[arm * arms + arm] = 0;
            matrix[arm * arms + arm] = -TensorPrimitives.Sum<double>(matrix.AsSpan(arm * arms, arms));
        }

        foreach (int held in table.Groups.Select(group => group[0]))
        {
            for (int arm = 0; arm < arms; arm++)
                matrix[held * arms + arm] = matrix[arm * arms + held] = 0;
            (matrix[held * arms + held], score[held]) = (1, 0);
        }

        return (matrix, score);
    }

    private double[] SumByPeriod(Func<int, double> term)
    {
        double[] sums = new double[table.Periods.Length];
        for (int cell = 0; cell < table.Cells.Length; cell++)
            sums[table.Cells[cell].Period] += term(cell);
        return sums;
    }
}
