namespace R2Bandit;

/// <summary>
/// R2 in closed form, where at most one arm is unknown. Only that arm has a benefit, and its size cancels from the
/// minimiser: against the best known mean c it gets min(1, E (θ − c)₊ / ((power − 1)(c − E θ))), or 1 if E θ ≥ c.
/// </summary>
internal sealed class OneUnknownAllocator(double power = 2) : IAllocator
{
    public static bool Suits(ReadOnlySpan<Belief> arms) => ClosedForms.Census(arms).Unknowns <= 1;

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        Span<double> regrets = stackalloc double[arms.Length];
        Span<double> benefits = stackalloc double[arms.Length];
        Posterior.Write(arms, allocation, regrets, []);
        for (int arm = 0; arm < arms.Length; arm++)
            benefits[arm] = arms[arm].IsKnown ? 0 : 1;
        Minimiser.Ratio(regrets, benefits, power, allocation);
    }
}
