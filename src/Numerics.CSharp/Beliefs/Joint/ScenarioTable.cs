using System.Runtime.InteropServices;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>
/// The scenarios of a finite prior, checked, with equal ones merged and impossible ones dropped. Any thread may read
/// it.
/// </summary>
internal sealed class ScenarioTable
{
    /// <summary>Tuned: predictive expectations of smooth quantities are then right to about six digits.</summary>
    private const double PredictionFineness = 0.4;

    // Scenario after scenario: the means of the observations, and of the rewards.
    private readonly double[] observed, rewards;
    private readonly double[] payoffs;
    private readonly int[]?[] levels;
    private readonly (double Zero, double One)[]?[] countLogs;
    private readonly Experiment?[] experiments;

    public ScenarioTable(
        IReadOnlyList<IReadOnlyList<double>> means, IReadOnlyList<double>? weights, RewardLaw law, double noiseVariance,
        IReadOnlyList<double>? payoffs)
    {
        (Law, NoiseVariance) = (law, noiseVariance);
        ArmCount = ArmSet.CheckedCount(
            means.Count > 0 ? means[0].Count : throw new BanditInputException("There is no scenario."));
        this.payoffs = CheckedPayoffs(payoffs);
        if (weights is not null && weights.Count != means.Count)
            throw BanditInputException.Because($"{means.Count} scenarios need as many weights, not {weights.Count}.");
        if ((double)means.Count * ArmCount > Limits.ScenarioMeans)
        {
            throw BanditInputException.TooLarge(
                $"{means.Count} scenarios of {ArmCount} arms are over the limit of {Limits.ScenarioMeans:0} means.");
        }

        (observed, LogWeights) = Merged(means, weights);
        rewards = [.. observed];
        (Tops, BestArms) = (new double[Count], new int[Count][]);
        HashSet<int[]> distinct = new(Sequences<int>.Equality);
        for (int scenario = 0; scenario < Count; scenario++)
        {
            int[] best = [.. FindBest(scenario)];
            BestArms[scenario] = distinct.Add(best) || !distinct.TryGetValue(best, out int[]? shared) ? best : shared;
        }

        countLogs = new (double, double)[ArmCount][];
        (levels, experiments) = (new int[ArmCount][], new Experiment[ArmCount]);
    }

    public RewardLaw Law { get; }

    public double NoiseVariance { get; }

    public int ArmCount { get; }

    public int Count => LogWeights.Length;

    /// <summary>The prior, up to a constant.</summary>
    public double[] LogWeights { get; }

    /// <summary>Each scenario's highest mean reward.</summary>
    public double[] Tops { get; }

    /// <summary>The arms that have it. They share its chance evenly. Equal lists are the same object.</summary>
    public int[][] BestArms { get; }

    public string Fingerprint => FormattableString.Invariant(
        $"{Law.Name} {NoiseVariance} {KeyOf(observed)} {KeyOf(payoffs)} {KeyOf(LogWeights)}");

    /// <summary>A 64-bit hash that is the same in every process.</summary>
    public static ulong KeyOf(ReadOnlySpan<double> numbers)
    {
        ulong key = 0;
        foreach (long bits in MemoryMarshal.Cast<double, long>(numbers))
            key = RandomStream.Key(key, bits);
        return key;
    }

    public double Payoff(int arm) => payoffs[arm];

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Observed(int scenario) => observed.AsSpan(scenario * ArmCount, ArmCount);

    [MethodImpl(Lanes.Inline)]
    public ReadOnlySpan<double> Rewards(int scenario) => rewards.AsSpan(scenario * ArmCount, ArmCount);

    /// <summary>For each scenario, a number that is the same just where the arm's means are tied.</summary>
    public int[] Levels(int arm) => levels[arm] ??= FindLevels(arm);

    /// <summary>
    /// For rewards that are counts: each scenario's log-likelihoods of a 0 and of a 1. That of any total is linear in
    /// them.
    /// </summary>
    public (double Zero, double One)[] CountLogs(int arm) => countLogs[arm] ??=
    [
        .. Enumerable.Range(0, Count).Select(scenario => Observed(scenario)[arm])
            .Select(mean => (Law.LogLikelihood(mean, 0, 1, 0), Law.LogLikelihood(mean, 0, 1, 1))),
    ];

    /// <summary>What one pull of the arm may show in every scenario.</summary>
    public Experiment ExperimentOf(int arm) =>
        experiments[arm] ??= ExperimentOf(arm, [.. Enumerable.Range(0, Count)], PredictionFineness);

    /// <summary>The same in some scenarios.</summary>
    public Experiment ExperimentOf(int arm, int[] scenarios, double fineness)
    {
        double[] means = Array.ConvertAll(scenarios, scenario => Observed(scenario)[arm]);
        double[] support = [.. Law.Support(means, NoiseVariance, fineness)];
        return (double)support.Length * means.Length <= Limits.ScenarioMeans
            ? new(support, Array.ConvertAll(means, mean => Law.Chances(support, mean, NoiseVariance)))
            : throw BanditInputException.TooLarge(
                $"A pull can show {support.Length} things in {means.Length} scenarios, which are too many to follow.");
    }

    private double[] CheckedPayoffs(IReadOnlyList<double>? given) =>
        given is null ? [.. Enumerable.Repeat(1.0, ArmCount)]
        : given.Count == ArmCount && given.All(double.IsFinite) ? [.. given]
        : throw BanditInputException.Because($"{ArmCount} arms need as many finite payoffs, not {given.Count}.");

    private (double[] Means, double[] LogWeights) Merged(
        IReadOnlyList<IReadOnlyList<double>> means, IReadOnlyList<double>? weights)
    {
        OrderedDictionary<double[], double> merged = new(Sequences<double>.Equality);
        double heaviest = weights?.Where(double.IsFinite).DefaultIfEmpty().Max() ?? 1;
        for (int scenario = 0; scenario < means.Count; scenario++)
        {
            double[] row = [.. means[scenario].Select(mean => mean + 0.0)];
            double weight = weights?[scenario] ?? 1;
            if (FaultOf(row, weight) is { } fault)
                throw BanditInputException.InRow(scenario, $"In scenario {scenario + 1}, {fault}.");
            if (weight / heaviest > 0)
                merged[row] = merged.GetValueOrDefault(row) + weight / heaviest;
        }

        return merged.Count > 0
            ? ([.. merged.Keys.SelectMany(row => row)], [.. merged.Values.Select(weight => Math.Log(weight))])
            : throw new BanditInputException("Every scenario has the weight 0. At least one must be above 0.");
    }

    private FormattableString? FaultOf(double[] row, double weight)
    {
        // Derived: sums of squared regrets stay clear of overflow.
        const double Largest = 1e100;
        if (row.Length != ArmCount)
            return $"there are {row.Length} means, and the first has {ArmCount}";
        if (!(weight >= 0 && double.IsFinite(weight)))
            return $"the weight must be finite and at least 0, not {weight}";
        for (int arm = 0; arm < row.Length; arm++)
        {
            if (!Law.AllowsMean(row[arm]))
                return $"the mean of arm {arm + 1} must be {Law.RangeInWords} for {Law.Name} rewards, not {row[arm]}";
            if (Math.Max(1, Math.Abs(payoffs[arm])) * Math.Abs(row[arm]) > Largest)
                return $"the mean of arm {arm + 1} is over {Largest}; give rewards in larger units";
        }

        return null;
    }

    /// <summary>
    /// Applies the payoffs. Rewards that tie with the top are made equal to it, so that they have no regret.
    /// </summary>
    private List<int> FindBest(int scenario)
    {
        var row = rewards.AsSpan(scenario * ArmCount, ArmCount);
        double top = double.NegativeInfinity;
        for (int arm = 0; arm < row.Length; arm++)
            top = Math.Max(top, row[arm] *= payoffs[arm]);
        List<int> best = [];
        for (int arm = 0; arm < row.Length; arm++)
        {
            if (!Ties.Tied(row[arm], top))
                continue;
            row[arm] = Tops[scenario] = top;
            best.Add(arm);
        }

        return best;
    }

    private int[] FindLevels(int arm)
    {
        int[] order = [.. Enumerable.Range(0, Count)], found = new int[Count];
        double[] means = Array.ConvertAll(order, scenario => Observed(scenario)[arm]);
        Array.Sort(means, order);
        for (int at = 1; at < Count; at++)
            found[order[at]] = found[order[at - 1]] + (Ties.Tied(means[at], means[at - 1]) ? 0 : 1);
        return found;
    }
}

/// <summary>What one pull of an arm may show, and in each of some scenarios the chance of each.</summary>
internal sealed record Experiment(double[] Support, double[][] Chances);
