using System.Numerics;
using R2Bandit.Mathematics;

namespace R2Bandit.Beliefs;

/// <summary>A finite joint prior: a weight for each scenario that no observation has ruled out.</summary>
internal class ScenarioBelief : DependentBelief
{
    /// <summary>
    /// Derived: beside the likeliest scenario with another best arm, one this much lighter is rounding.
    /// </summary>
    private const double Negligible = 45;

    private readonly int[] possible;
    private readonly double[] logWeights, weights;
    private readonly double[] centers, shifts, spreads;
    private int count, heaviest;
    private bool isNormalized, hasMoments;

    public ScenarioBelief(ScenarioTable table)
        : base(table.ArmCount)
    {
        (Table, count) = (table, table.Count);
        (possible, logWeights, weights) = ([.. Enumerable.Range(0, count)], [.. table.LogWeights], new double[count]);
        (centers, shifts, spreads) = (new double[ArmCount], new double[ArmCount], new double[ArmCount]);
    }

    public ScenarioTable Table { get; }

    /// <summary>The scenarios that are not ruled out, by their places in the table.</summary>
    public ReadOnlySpan<int> Possible => possible.AsSpan(0, count);

    /// <summary>The logarithms of their weights, up to a constant.</summary>
    public ReadOnlySpan<double> LogWeights => logWeights.AsSpan(0, count);

    /// <summary>Their probabilities. Those that would change no digit of a result are 0.</summary>
    public ReadOnlySpan<double> Weights
    {
        get
        {
            if (!isNormalized)
                Normalize();
            return weights.AsSpan(0, count);
        }
    }

    /// <summary>The scenarios whose probability is not 0.</summary>
    public int[] Likely => [.. Enumerable.Range(0, count).Where(at => Weights[at] > 0).Select(at => possible[at])];

    public override object Model => Table;

    public override RewardLaw Rewards => Table.Law;

    public override double Work => 100 * ArmCount + count * (25.0 + 2 * ArmCount);

    public override double Bytes => 24.0 * Table.Count + sizeof(double) * (double)ArmCount * ArmCount;

    public override string Fingerprint => Table.Fingerprint;

    public override double Payoff(int arm) => Table.Payoff(arm);

    public override double NoiseVariance(int arm) => Table.NoiseVariance;

    public override bool IsKnown(int arm)
    {
        int[] levels = Table.Levels(arm);
        foreach (int scenario in Possible)
        {
            if (levels[scenario] != levels[possible[0]])
                return false;
        }

        return true;
    }

    /// <summary>The least mean reward that has at least that probability at or below it.</summary>
    public override double Quantile(int arm, double probability)
    {
        double[] means = new double[count], chances = [.. Weights];
        for (int at = 0; at < count; at++)
            means[at] = Table.Rewards(possible[at])[arm];
        Array.Sort(means, chances);
        return means[Categorical.Draw(chances, probability * (1 - Ties.Tolerance))];
    }

    public override IEnumerable<Observation> Predict(int arm)
    {
        var (support, byScenario) = Table.ExperimentOf(arm);
        double[] chances = new double[support.Length];
        foreach (var (at, weight) in Weights.ToArray().Index())
            Series.AddScaled(chances, weight, byScenario[possible[at]]);
        return Keyed(arm, support.Zip(chances).Where(one => one.Second > 0));
    }

    public override void WriteRisesOfBestMean(Span<double> rises)
    {
        if (Rewards == RewardLaw.Gaussian)
            BestMeanRise.Write(this, rises);
        else
            base.WriteRisesOfBestMean(rises);
    }

    public override void Draw(ref RandomStream random, Span<double> means) =>
        Table.Observed(possible[Categorical.Draw(Weights, random.NextUniform())]).CopyTo(means);

    public override JointBelief Copy()
    {
        var copy = New();
        copy.CopyFrom(this);
        return copy;
    }

    public override void CopyFrom(JointBelief other)
    {
        base.CopyFrom(other);
        Become(((ScenarioBelief)other).Possible, ((ScenarioBelief)other).LogWeights);
    }

    /// <summary>Takes on any weights, whether or not observations could lead to them.</summary>
    public void Become(ReadOnlySpan<int> scenarios, ReadOnlySpan<double> logs)
    {
        scenarios.CopyTo(possible);
        logs.CopyTo(logWeights);
        count = scenarios.Length;
        Changed();
    }

    protected virtual ScenarioBelief New() => new(Table);

    protected override void Changed()
    {
        base.Changed();
        isNormalized = hasMoments = false;
    }

    [MethodImpl(Lanes.Hot)]
    protected override void Update(int arm, long pulls, double total)
    {
        var (law, noise, kept) = (Table.Law, Table.NoiseVariance, 0);
        var logs = law.AreCounts ? Table.CountLogs(arm) : null;
        for (int at = 0; at < count; at++)
        {
            double gain = logs is null
                ? law.LogLikelihood(Table.Observed(possible[at])[arm], noise, pulls, total)
                : RewardLaw.Weigh(pulls - total, logs[possible[at]].Zero)
                    + RewardLaw.Weigh(total, logs[possible[at]].One);
            if (gain > double.NegativeInfinity)
                (possible[kept], logWeights[kept++]) = (possible[at], logWeights[at] + gain);
        }

        count = kept > 0 ? kept : throw RuledOut(arm, pulls, total);
    }

    protected static BanditInputException RuledOut(int arm, long pulls, double total) => BanditInputException.Because(
        $"Every scenario rules out a total of {total} in {pulls} pulls of arm {arm + 1}, given what was seen before.");

    /// <summary>Keeps the scenarios in which the arm has a level.</summary>
    protected void Keep(int[] levels, int level)
    {
        int kept = 0;
        for (int at = 0; at < count; at++)
        {
            if (levels[possible[at]] == level)
                (possible[kept], logWeights[kept++]) = (possible[at], logWeights[at]);
        }

        count = kept;
    }

    protected override void WriteMarginals(Span<Belief> into)
    {
        FindMoments();
        for (int arm = 0; arm < into.Length; arm++)
        {
            double mean = centers[arm] + shifts[arm], payoff = Payoff(arm);
            double noise = payoff == 0 ? 0 : payoff * payoff * Rewards.Variance(mean / payoff, Table.NoiseVariance);
            into[arm] = Marginal(arm, mean, Math.Max(0, spreads[arm] - shifts[arm] * shifts[arm]), noise);
        }
    }

    [MethodImpl(Lanes.Hot)]
    protected override PosteriorDetail Write(PosteriorSummary into, PosteriorDetail detail)
    {
        var chances = Weights;
        double[] regrets = into.Regrets;
        double expectedMax = 0;
        Array.Clear(regrets);
        Array.Clear(into.Chances);
        for (int at = 0; at < chances.Length; at++)
        {
            if (chances[at] == 0)
                continue;
            var (weight, top, best) = (chances[at], Table.Tops[possible[at]], Table.BestArms[possible[at]]);
            var row = Table.Rewards(possible[at]);
            int arm = 0;
            for (; arm + Vector<double>.Count <= row.Length; arm += Vector<double>.Count)
            {
                (new Vector<double>(regrets, arm) + weight * (new Vector<double>(top) - new Vector<double>(row[arm..])))
                    .CopyTo(regrets, arm);
            }
            for (; arm < row.Length; arm++)
                regrets[arm] += weight * (top - row[arm]);
            foreach (int winner in best)
                into.Chances[winner] += weight / best.Length;
            expectedMax += weight * top;
        }

        into.ExpectedMax = expectedMax;
        if (detail < PosteriorDetail.Overlaps)
            return PosteriorDetail.Chances;
        WriteCovariances(into.Covariances);
        Posterior.WriteInformation(into.Chances, into.Covariances, into.InformationValues);
        return detail;
    }

    [MethodImpl(Lanes.Hot)]
    private void WriteCovariances(double[] covariances)
    {
        FindMoments();
        Array.Clear(covariances);
        for (int at = 0; at < count; at++)
        {
            var row = Table.Rewards(possible[at]);
            int[] best = weights[at] == 0 ? [] : Table.BestArms[possible[at]];
            foreach (int winner in best)
            {
                double weight = weights[at] / best.Length;
                for (int arm = 0; arm < row.Length; arm++)
                    covariances[arm * row.Length + winner] += weight * (row[arm] - centers[arm] - shifts[arm]);
            }
        }
    }

    /// <summary>
    /// Moments are taken about the likeliest scenario, so that they keep their digits once it is nearly sure.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void FindMoments()
    {
        if (hasMoments)
            return;
        var chances = Weights;
        Table.Rewards(possible[heaviest]).CopyTo(centers);
        Array.Clear(shifts);
        Array.Clear(spreads);
        for (int at = 0; at < chances.Length; at++)
        {
            var row = chances[at] == 0 ? default : Table.Rewards(possible[at]);
            for (int arm = 0; arm < row.Length; arm++)
            {
                double offset = row[arm] - centers[arm];
                shifts[arm] += chances[at] * offset;
                spreads[arm] += chances[at] * offset * offset;
            }
        }

        hasMoments = true;
    }

    [MethodImpl(Lanes.Hot)]
    private void Normalize()
    {
        heaviest = 0;
        for (int at = 1; at < count; at++)
            heaviest = logWeights[at] > logWeights[heaviest] ? at : heaviest;
        var (top, best, rival) = (logWeights[heaviest], Table.BestArms[possible[heaviest]], double.NegativeInfinity);
        for (int at = 0; at < count; at++)
        {
            if (logWeights[at] > rival && Table.BestArms[possible[at]] != best)
                rival = logWeights[at];
        }

        // Subnormal weights would be slow, and have too few digits.
        double least = Math.Max(rival - Negligible, top - 690), sum = 0;
        for (int at = 0; at < count; at++)
            sum += weights[at] = logWeights[at] >= least ? Math.Exp(logWeights[at] - top) : 0;
        for (int at = 0; at < count; at++)
            weights[at] /= sum;
        isNormalized = true;
    }
}
