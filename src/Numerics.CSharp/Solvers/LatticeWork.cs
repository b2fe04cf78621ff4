namespace R2Bandit;

/// <summary>The time that a truncation takes, in updates of the general lattice: about 3e7 a second.</summary>
internal static class LatticeWork
{
    /// <summary>How many times as fast the two-armed lattice is, for squared regret and for other powers.</summary>
    private const double SquaredSpeed = 50, PowerSpeed = 5;

    public static double Updates(IReadOnlyList<Belief> arms, Policy policy, double power, int truncation) =>
        new GeneralProblem([.. arms], policy, power, keptRounds: 0).Updates(truncation) / Speed(arms, policy, power);

    /// <summary>The largest truncation, up to the wanted one, that takes no more than so many updates.</summary>
    public static int LargestTruncation(
        IReadOnlyList<Belief> arms, Policy policy, double power, double updates, int wanted)
    {
        var problem = new GeneralProblem([.. arms], policy, power, keptRounds: 0);
        double most = updates * Speed(arms, policy, power);
        return MemoryBudget.LargestThatFits(wanted, size => problem.Updates(size) <= most ? 0 : double.MaxValue);
    }

    private static double Speed(IReadOnlyList<Belief> arms, Policy policy, double power) =>
        !TwoArmLattice.Covers(arms, policy) ? 1 : power == 2 ? SquaredSpeed : PowerSpeed;
}
