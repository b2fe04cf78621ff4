using R2Bandit.Beliefs;

namespace R2Bandit.Evaluators;

/// <summary>The true means that a caller fixes for an evaluation.</summary>
internal static class Truth
{
    /// <summary>Copies the means, after refusing the wrong number of them or one that its arm cannot have.</summary>
    public static double[]? Checked(JointBelief prior, IReadOnlyList<double>? truth)
    {
        Belief[] arms = [.. prior.Arms];
        if (truth is null)
            return null;
        if (truth.Count != arms.Length)
        {
            throw BanditInputException.Because(
                $"The truth needs one mean for each of {arms.Length} arms, not {truth.Count}.");
        }

        var law = prior.Rewards;
        foreach (var (arm, mean) in arms.Zip(truth))
        {
            if (!(arm.IsKnown && mean == arm.Mean) && !law.AllowsMean(mean))
            {
                throw BanditInputException.Because(
                    $"The truth of a {law.Name} arm must be {law.RangeInWords}, not {mean}.");
            }
        }

        return [.. truth];
    }
}
