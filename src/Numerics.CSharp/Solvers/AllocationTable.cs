namespace R2Bandit;

/// <summary>The first arm's share at every belief that two Beta arms can reach in their first rounds.</summary>
internal sealed class AllocationTable : IAllocator
{
    private readonly Belief prior1, prior2;
    private readonly double[][][] blocks;

    public AllocationTable(Belief prior1, Belief prior2, int rounds)
    {
        (this.prior1, this.prior2) = (prior1, prior2);
        blocks = new double[rounds][][];
        for (int pulls1 = 0; pulls1 < rounds; pulls1++)
        {
            blocks[pulls1] = new double[rounds - pulls1][];
            for (int pulls2 = 0; pulls1 + pulls2 < rounds; pulls2++)
                blocks[pulls1][pulls2] = GC.AllocateUninitializedArray<double>((pulls1 + 1) * (pulls2 + 1));
        }
    }

    public int Rounds => blocks.Length;

    public static double Bytes(int rounds) =>
        sizeof(double) * (rounds + 3.0) * (rounds + 2.0) * (rounds + 1.0) * rounds / 24;

    /// <summary>The shares for one state of the first arm, over the second arm's wins.</summary>
    public Span<double> Row(int pulls1, int wins1, int pulls2) =>
        blocks[pulls1][pulls2].AsSpan(wins1 * (pulls2 + 1), pulls2 + 1);

    public void Allocate(ReadOnlySpan<Belief> arms, Span<double> allocation)
    {
        if (arms.Length != 2)
            throw BanditInputException.Because($"This policy was solved for 2 arms, not {arms.Length}.");
        var (pulls1, wins1) = Since(prior1, arms[0]);
        var (pulls2, wins2) = Since(prior2, arms[1]);
        if (pulls1 + pulls2 >= Rounds)
        {
            throw BanditInputException.Because(
                $"{arms[0]} and {arms[1]} lie past the {Rounds} rounds that this policy was solved for.");
        }

        allocation[0] = Row(pulls1, wins1, pulls2)[wins2];
        allocation[1] = 1 - allocation[0];
    }

    private static (int Pulls, int Wins) Since(Belief prior, Belief later)
    {
        double wins = later.Alpha - prior.Alpha, losses = later.Beta - prior.Beta;
        return IsCount(wins) && IsCount(losses)
            ? ((int)Math.Round(wins + losses), (int)Math.Round(wins))
            : throw BanditInputException.Because($"No wins and losses lead from {prior} to {later}.");

        static bool IsCount(double steps) => steps is > -0.5 and < 1e8 && Math.Abs(steps - Math.Round(steps)) < 1e-6;
    }
}
