using System.Numerics.Tensors;
using static R2Bandit.Mathematics.Series;

namespace R2Bandit.Mathematics;

/// <summary>
/// The equations constant = Σ flow · (x here − x there), one for each unknown, built a row at a time. They are solved
/// by BiCGSTAB, with each unknown in a unit of its own: they span dozens of orders of magnitude, and Math.NET's solvers
/// judge convergence by the largest alone.
/// </summary>
internal sealed class SparseSystem(int size)
{
    // Tuned: the residual at which the solution has about six digits, and far more steps than that takes.
    private const double Tolerance = 1e-8;
    private const int MostSteps = 1000;

    private readonly List<int> columns = [], touched = [];
    private readonly List<double> entries = [];
    private readonly int[] starts = new int[size + 1], lastRow = new int[size];
    private readonly double[] constants = new double[size], pending = new double[size];
    private double outflow;
    private int row;

    public void AddConstant(double constant) => constants[row] += constant;

    /// <summary>A flow to a place whose value is known.</summary>
    [MethodImpl(Lanes.Inline)]
    public void AddExit(double flow, double value) =>
        (outflow, constants[row]) = (outflow + flow, constants[row] + flow * value);

    [MethodImpl(Lanes.Inline)]
    public void AddFlow(int column, double flow)
    {
        if (lastRow[column] <= row)
        {
            (lastRow[column], pending[column]) = (row + 1, 0);
            touched.Add(column);
        }

        pending[column] += flow;
    }

    /// <summary>False if the row has a constant and no flow, so that it has no solution.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool EndRow()
    {
        // A flow to the row's own unknown cancels. Leaving it out keeps the digits of a small outflow.
        pending[row] = 0;
        foreach (int column in touched)
            outflow += pending[column];
        bool flows = outflow > 0, isSolvable = flows || constants[row] == 0;
        touched.Sort();
        foreach (int column in touched)
        {
            if (!flows || pending[column] == 0)
                continue;
            columns.Add(column);
            entries.Add(-pending[column] / outflow);
        }

        constants[row] = flows ? constants[row] / outflow : 0;
        (starts[++row], outflow) = (columns.Count, 0);
        touched.Clear();
        return isSolvable;
    }

    /// <summary>Improves a guess until each unknown is right relative to its scale. False if that fails.</summary>
    public bool Solve(double[] solution, double[] scales, CancellationToken cancellation)
    {
        double[] units = Array.ConvertAll(scales, scale => scale > 0 ? scale : 1);
        var matrix = new SparseMatrix(starts, columns, entries);
        double[] residual =
            [.. constants], direction = new double[size], image = new double[size], other = new double[size];
        double[] unscaled = new double[size];
        matrix.Precondition(residual);
        TensorPrimitives.Divide(residual, units, residual);
        double aim = Tolerance * Norm(residual);
        TensorPrimitives.Divide(solution, units, solution);
        Apply(solution, other);
        AddScaled(residual, -1, other);
        double[] shadow = [.. residual];
        double rho = 1, alpha = 1, omega = 1;
        for (int step = 0; step < MostSteps && Norm(residual) > Math.Max(aim, Tolerance * Norm(solution)); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            double next = Dot(shadow, residual), beta = next / rho * (alpha / omega);
            if (!(Math.Abs(next) > 1e-10 * Norm(shadow) * Norm(residual)) || !double.IsFinite(beta))
                (shadow, next, beta) = ([.. residual], Dot(residual, residual), 0);
            for (int at = 0; at < size; at++)
                direction[at] = residual[at] + beta * (direction[at] - omega * image[at]);
            Apply(direction, image);
            (rho, alpha) = (next, next / Dot(shadow, image));
            AddScaled(solution, alpha, direction);
            AddScaled(residual, -alpha, image);
            Apply(residual, other);
            omega = Dot(other, residual) / Math.Max(Dot(other, other), double.Epsilon);
            AddScaled(solution, omega, residual);
            AddScaled(residual, -omega, other);
        }

        bool converged = Norm(residual) <= Math.Max(aim, Tolerance * Norm(solution));
        TensorPrimitives.Multiply(solution, units, solution);
        return converged;

        void Apply(double[] x, double[] into)
        {
            TensorPrimitives.Multiply(x, units, unscaled);
            matrix.Multiply(unscaled, into);
            matrix.Precondition(into);
            TensorPrimitives.Divide(into, units, into);
        }
    }

    private static double Norm(double[] vector) => Math.Sqrt(Dot(vector, vector));
}
