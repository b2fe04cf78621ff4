namespace R2Bandit;

/// <summary>One arm's beliefs after a number of pulls, by wins.</summary>
internal sealed class ArmSlice
{
    public ArmSlice(ArmAxis axis, int pulls)
    {
        int width = axis.Width(pulls);
        (Beliefs, Means, Misses) = (new Belief[width], new double[width], new double[width]);
        for (int wins = 0; wins < width; wins++)
        {
            var belief = Beliefs[wins] = axis.After(pulls, wins);
            Means[wins] = belief.Mean;
            Misses[wins] = belief.IsKnown ? 1 - belief.Mean : belief.Beta / belief.Count;
        }
    }

    public Belief[] Beliefs { get; }

    public double[] Means { get; }

    /// <summary>The chance of a loss, computed for itself: it may be too small to be 1 minus the mean.</summary>
    public double[] Misses { get; }
}
