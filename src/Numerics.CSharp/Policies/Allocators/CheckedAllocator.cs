using static System.FormattableString;

namespace R2Bandit;

/// <summary>A caller's allocator, held to its promise: a wrong answer is an error that names the belief.</summary>
internal sealed class CheckedAllocator(string name, IAllocator inner) : IAllocator
{
    private const double Tolerance = 1e-9;

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        allocation.Clear();
        inner.Allocate(arms, allocation);
        double sum = 0;
        foreach (double share in allocation)
            sum += share >= 0 ? share : double.NaN;
        if (Math.Abs(sum - 1) <= Tolerance)
            return;
        string shares = string.Join(", ", allocation.ToArray().Select(share => Invariant($"{share}")));
        throw new BanditInputException(
            $"Policy '{name}' gave the shares {shares} at the belief {string.Join(' ', arms.ToArray())}. "
            + "Shares must be at least 0 and sum to 1.");
    }
}
