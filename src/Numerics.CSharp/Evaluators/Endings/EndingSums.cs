namespace R2Bandit.Evaluators;

/// <summary>Where each sum over the ends of runs is kept, and the conclusions that follow from the sums.</summary>
internal readonly record struct EndingSums(int Arms, bool HasTruth)
{
    public const int Loss = 0, LossSquared = 1;

    /// <summary>The runs whose last belief is too extreme to say which arm is the best.</summary>
    public const int Undecided = 2;

    public int Count => Declared(HasTruth ? 4 * Arms : Arms);

    public static int Declared(int arm) => 3 + arm;

    /// <summary>The runs that pull the arm.</summary>
    public int Pulled(int arm) => Declared(Arms + arm);

    /// <summary>The arm's average reward less its true mean.</summary>
    public int Deviation(int arm) => Declared(2 * Arms + arm);

    public int DeviationSquared(int arm) => Declared(3 * Arms + arm);

    /// <summary>Conclusions that are out of reach.</summary>
    public Conclusions Unknown() => Conclude([.. Enumerable.Repeat(double.NaN, Count)]);

    /// <summary>From sums over so many trials, or else from sums that are weighted by their chances.</summary>
    public Conclusions Conclude(double[] sums, int? trials = null)
    {
        var (at, runs) = (this, trials ?? 1.0);
        double[] Each(Func<int, double> of) => [.. Enumerable.Range(0, at.Arms).Select(of)];
        double Declarations(int arm) => sums[Undecided] > 0 ? double.NaN : Math.Min(runs, sums[Declared(arm)]);
        return new Conclusions
        {
            SimpleRegret = Math.Max(0, sums[Loss] / runs),
            SimpleRegretError = trials is null ? null : TrialSums.Error(sums[Loss], sums[LossSquared], runs),
            Declared = Each(arm => Declarations(arm) / runs),
            DeclaredError =
                trials is null ? null : Each(arm => TrialSums.Error(Declarations(arm), Declarations(arm), runs)),
            Bias = HasTruth ? Each(arm => sums[at.Deviation(arm)] / sums[at.Pulled(arm)]) : null,
            BiasError = HasTruth && trials is not null
                ? Each(arm =>
                    TrialSums.Error(sums[at.Deviation(arm)], sums[at.DeviationSquared(arm)], sums[at.Pulled(arm)]))
                : null,
        };
    }
}
