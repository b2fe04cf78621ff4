namespace R2Bandit.Methods.Optimum;

/// <summary>
/// A Beta arm's numbers by pulls and wins, padded so that a vector can be loaded at any number of wins.
/// </summary>
internal sealed class BandArm
{
    private readonly double[][] means;
    private readonly double[][] rises;

    public BandArm(Belief prior, int depth)
    {
        (Prior, means, rises) = (prior, new double[depth + 1][], new double[depth + 1][]);
        for (int pulls = 0; pulls <= depth; pulls++)
        {
            (means[pulls], rises[pulls]) = (new double[pulls + Lanes.Most], new double[pulls + Lanes.Most]);
            for (int wins = 0; wins <= pulls; wins++)
            {
                var belief = prior.Observe(pulls, wins);
                (means[pulls][wins], rises[pulls][wins]) = (belief.Mean, belief.Variance);
            }
        }
    }

    public Belief Prior { get; }

    public double[] Means(int pulls) => means[pulls];

    /// <summary>
    /// The expected rise of the mean in one pull, E(m′ − m)+, which for a Beta belief is its variance.
    /// </summary>
    public double[] Rises(int pulls) => rises[pulls];
}
