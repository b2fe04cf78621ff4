namespace R2Bandit;

/// <summary>What the beliefs about all arms say about the best one. Each list has one entry for each arm.</summary>
public sealed class PosteriorSummary
{
    internal PosteriorSummary(int arms)
    {
        (Chances, Regrets, InformationValues) = (new double[arms], new double[arms], new double[arms]);
        Covariances = new double[arms * arms];
    }

    /// <summary>E max θ: the mean reward of someone who knows which arm is best.</summary>
    public double ExpectedMax { get; internal set; }

    /// <summary>The probability that the arm is the best. Known arms that tie share theirs evenly.</summary>
    public IReadOnlyList<double> ProbabilityBest => Chances;

    /// <summary>E max θ − E θ: the expected loss from one pull of the arm.</summary>
    public IReadOnlyList<double> Regret => Regrets;

    /// <summary>Var E[θ | which arm is best]: what information-directed sampling gains from the arm.</summary>
    public IReadOnlyList<double> Information => InformationValues;

    internal double[] Chances { get; }

    internal double[] Regrets { get; }

    internal double[] InformationValues { get; }

    internal double[] Covariances { get; }

    /// <summary>Cov(θ of the arm, 1{the other arm is the best}).</summary>
    [MethodImpl(Lanes.Inline)]
    public double Covariance(int arm, int best) => Covariances[arm * Chances.Length + best];
}
