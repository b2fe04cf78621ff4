using System.Numerics.Tensors;

namespace R2Bandit.Beliefs;

/// <summary>
/// Builds jointly Gaussian priors. Where the arms turn out to be independent, they are given as such.
/// </summary>
internal static class GaussianPriors
{
    public static JointBelief Correlated(Belief[] arms, double correlation)
    {
        if (ArmSet.KindOf(arms) is not (BeliefKind.Gaussian or BeliefKind.Known))
        {
            throw BanditInputException.Because(
                $"A correlation needs Gaussian arms, not {Array.Find(arms, arm => !arm.IsKnown)}.");
        }

        int[] unknown = [.. Enumerable.Range(0, arms.Length).Where(arm => !arms[arm].IsKnown)];
        double least = -1.0 / Math.Max(1, unknown.Length - 1);
        if (!(correlation >= least && correlation <= 1))
        {
            throw BanditInputException.Because(
                $"No covariance gives {unknown.Length} arms the correlation {correlation}: give {least:G6} to 1.");
        }

        var independent = new IndependentBeliefs(arms);
        if (correlation == 0 || unknown.Length < 2)
            return independent;

        // The symmetric root of the correlation matrix, which has one eigenvalue along the mean and one across it.
        double across = Math.Sqrt(1 - correlation);
        double along = Math.Sqrt(Math.Max(0, 1 + (unknown.Length - 1) * correlation));
        double[] root =
        [
            .. arms.SelectMany((belief, arm) => unknown.Select(other =>
                Math.Sqrt(belief.Variance) * ((along - across) / unknown.Length + (other == arm ? across : 0)))),
        ];
        double[] noises = [.. Enumerable.Range(0, arms.Length).Select(independent.NoiseVariance)];
        return new GaussianBelief([.. arms.Select(arm => arm.Mean)], root, noises);
    }

    public static JointBelief Linear(IReadOnlyList<IReadOnlyList<double>> features, Belief weight)
    {
        if (weight.Kind != BeliefKind.Gaussian)
        {
            throw BanditInputException.Because(
                $"The weights need a Gaussian prior such as normal:0,sd=1, not {weight}.");
        }
        int arms = ArmSet.CheckedCount(features.Count), size = features[0].Count;
        if (size is < 1 or > Limits.Features)
            throw BanditInputException.Because($"An arm must have 1 to {Limits.Features} features, not {size}.");
        double deviation = Math.Sqrt(weight.Variance);
        double[][] rows = [.. features.Select(row => row.Select(feature => deviation * feature + 0.0).ToArray())];
        double[] means = [.. features.Select(row => weight.Mean * row.Sum())];
        for (int arm = 0; arm < arms; arm++)
        {
            if (rows[arm].Length != size)
            {
                throw BanditInputException.InRow(
                    arm, $"Arm {arm + 1} has {rows[arm].Length} features, and the first has {size}.");
            }
            if (!(Math.Abs(means[arm]) + TensorPrimitives.Norm<double>(rows[arm]) <= 1e100))
            {
                throw BanditInputException.InRow(
                    arm, $"The features of arm {arm + 1} must give a mean and a deviation under 1e100.");
            }
        }

        bool areIndependent = rows.Index()
            .All(one => rows.Take(one.Index).All(other => TensorPrimitives.Dot<double>(one.Item, other) == 0));
        return areIndependent
            ? new IndependentBeliefs([.. means.Zip(rows, Alone)])
            : new GaussianBelief(means, [.. rows.SelectMany(row => row)], [.. rows.Select(_ => weight.NoiseVariance)]);

        Belief Alone(double mean, double[] row) =>
            Belief.FromGaussian(mean, TensorPrimitives.SumOfSquares<double>(row), weight.NoiseVariance);
    }
}
