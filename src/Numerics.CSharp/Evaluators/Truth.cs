using R2Bandit.Beliefs;

namespace R2Bandit.Evaluators;

/// <summary>The true means that a caller fixes for an evaluation.</summary>
internal static class Truth
{
    /// <summary>Copies the means, after refusing the wrong number of them or one that its arm cannot have.</summary>
    public static double[]? Checked(Belief[] arms, IReadOnlyList<double>? truth)
    {
        if (truth is null)
            return null;
        if (truth.Count != arms.Length)
        {
            throw BanditInputException.Because(
                $"The truth needs one mean for each of {arms.Length} arms, not {truth.Count}.");
        }

        bool bernoulli = ArmSet.FamilyOf(arms) == BeliefKind.Beta;
        foreach (var (arm, mean) in arms.Zip(truth))
        {
            if (bernoulli && mean != arm.Mean && mean is not (>= 0 and <= 1))
                throw BanditInputException.Because($"The truth of a Bernoulli arm must be from 0 to 1, not {mean}.");
            if (!double.IsFinite(mean))
                throw BanditInputException.Because($"The truth must be a finite number, not {mean}.");
        }

        return [.. truth];
    }
}
