namespace R2Bandit.Lattice;

/// <summary>One arm's beliefs after a number of pulls, by wins.</summary>
internal sealed class ArmSlice
{
    public ArmSlice(ArmAxis axis, int pulls)
    {
        int width = axis.Width(pulls);
        Beliefs = new Belief[width];
        Chances = (new double[width], new double[width]);
        for (int wins = 0; wins < width; wins++)
        {
            var belief = Beliefs[wins] = axis.After(pulls, wins);
            Means[wins] = belief.Mean;
            Chances.Misses[wins] = belief.IsKnown ? 1 - belief.Mean : belief.Beta / belief.Count;
        }
    }

    public Belief[] Beliefs { get; }

    /// <summary>The chances of a win and of a loss. The second may be too small to be 1 minus the first.</summary>
    public (double[] Means, double[] Misses) Chances { get; }

    public double[] Means => Chances.Means;
}
