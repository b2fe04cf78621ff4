using System.Runtime.InteropServices;

namespace R2Bandit.Mathematics;

/// <summary>
/// A matrix with 1 on its diagonal, in compressed rows, and a preconditioner for it: the incomplete LU factorisation
/// ILU(0), or symmetric Gauss–Seidel where rows are too long to factor or the factors are unstable.
/// </summary>
internal sealed class SparseMatrix
{
    // Tuned: longer rows come of long steps, for which Gauss–Seidel does as well. A smaller pivot magnifies errors.
    private const double LongestFactoredRow = 130, LeastPivot = 0.02;

    private readonly int[] starts, splits;
    private readonly List<int> columns;
    private readonly List<double> entries, factors;
    private readonly double[] pivots;

    /// <summary>Each row's entries beside the diagonal, in the order of their columns.</summary>
    public SparseMatrix(int[] starts, List<int> columns, List<double> entries)
    {
        (this.starts, this.columns, this.entries, pivots) = (starts, columns, entries, new double[starts.Length - 1]);
        splits = [.. pivots.Select(
            (_, row) => ~columns.BinarySearch(starts[row], starts[row + 1] - starts[row], row, null))];
        if (entries.Count <= LongestFactoredRow * pivots.Length && Factor(factors = [.. entries]))
            return;
        factors = entries;
        Array.Fill(pivots, 1);
    }

    [MethodImpl(Lanes.Hot)]
    public void Multiply(double[] x, double[] into)
    {
        for (int row = 0; row < x.Length; row++)
            into[row] = x[row] + Dot(entries, starts[row], starts[row + 1], x);
    }

    /// <summary>Solves with the two triangular factors, in place.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Precondition(double[] x)
    {
        for (int row = 0; row < x.Length; row++)
            x[row] -= Dot(factors, starts[row], splits[row], x);
        for (int row = x.Length - 1; row >= 0; row--)
            x[row] = (x[row] - Dot(factors, splits[row], starts[row + 1], x)) / pivots[row];
    }

    [MethodImpl(Lanes.Inline)]
    private double Dot(List<double> numbers, int start, int end, double[] x)
    {
        ReadOnlySpan<int> column = CollectionsMarshal.AsSpan(columns)[start..end];
        ReadOnlySpan<double> number = CollectionsMarshal.AsSpan(numbers)[start..end];
        var (even, odd, term) = (0.0, 0.0, 0);
        for (; term + 1 < column.Length; term += 2)
            (even, odd) = (even + number[term] * x[column[term]], odd + number[term + 1] * x[column[term + 1]]);
        return even + odd + (term < column.Length ? number[term] * x[column[term]] : 0);
    }

    /// <summary>Gaussian elimination that drops whatever falls outside the matrix's own pattern.</summary>
    [MethodImpl(Lanes.Hot)]
    private bool Factor(List<double> copy)
    {
        ReadOnlySpan<int> column = CollectionsMarshal.AsSpan(columns);
        Span<double> factor = CollectionsMarshal.AsSpan(copy), dense = new double[pivots.Length];
        for (int row = 0; row < pivots.Length; row++)
        {
            for (int term = starts[row]; term < starts[row + 1]; term++)
                dense[column[term]] = factor[term];
            dense[row] = 1;
            for (int term = starts[row]; term < splits[row]; term++)
            {
                int above = column[term];
                double multiple = dense[above] /= pivots[above];
                for (int other = splits[above]; other < starts[above + 1]; other++)
                    dense[column[other]] -= multiple * factor[other];
            }

            for (int term = starts[row]; term < starts[row + 1]; term++)
                factor[term] = dense[column[term]];
            if (!((pivots[row] = dense[row]) > LeastPivot))
                return false;
        }

        return true;
    }
}
