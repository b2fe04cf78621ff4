namespace R2Bandit.Cli.Reproduction.Paper;

/// <summary>One play of a two-armed Bernoulli bandit from uniform priors, with the beliefs after every round.</summary>
internal sealed class SingleRun
{
    /// <summary>Arm 1 is the better one.</summary>
    public static readonly double[] Truth = [0.6, 0.4];

    public const int Rounds = 1000;

    /// <summary>The figures draw the first seed, so that no run is picked for its looks.</summary>
    public const int DrawnSeed = 1;

    public SingleRun(IAllocator policy, int seed)
    {
        var random = new Random(seed);
        Belief[] arms = PaperRunner.Uniform(2);
        double[] shares = new double[2];
        for (int round = 0; round < Rounds; round++)
        {
            policy.Allocate(arms, shares);
            int pulled = random.NextDouble() < shares[0] ? 0 : 1;
            arms[pulled] = arms[pulled].Observe(random.NextDouble() < Truth[pulled] ? 1 : 0);
            Beliefs[round] = [.. arms];
        }
    }

    public static string Setting =>
        $"The paper gives no true means or horizon; {Truth[0]} and {Truth[1]} over {Rounds:N0} rounds are our choice.";

    public static double[] RoundNumbers => [.. Enumerable.Range(1, Rounds).Select(round => (double)round)];

    public Belief[][] Beliefs { get; } = new Belief[Rounds][];

    public long WorseArmPulls => Beliefs[^1][1].Pulls;

    /// <summary>A quantity after each round.</summary>
    public double[] Track(Func<Belief[], double> quantity) => [.. Beliefs.Select(quantity)];
}
