using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>The test for a sample ratio mismatch: Pearson's χ² of the arms' trials against the planned split.</summary>
internal static class PlannedSplit
{
    private const double Level = 0.001;

    /// <param name="arms">The data.</param>
    /// <param name="given">Each arm's planned share, or null for an even part of what the others leave.</param>
    /// <param name="notes">Receives the largest mismatch, if the split does not fit.</param>
    public static bool Fits(IReadOnlyList<ArmData> arms, double?[] given, List<string> notes)
    {
        var (named, others) = (given.Sum().GetValueOrDefault(), given.Count(share => share is null));
        if (others > 0 ? named > 1 + 1e-9 : named == 0)
            throw BanditInputException.Because($"The planned shares add up to {named:G6}, and not to 1.");
        double[] shares =
            Array.ConvertAll(given, share => share / (others > 0 ? 1 : named) ?? Math.Max(0, 1 - named) / others);
        double all = arms.Sum(arm => (double)arm.Trials);
        double[] terms =
        [
            .. arms.Zip(shares, (arm, share) =>
                arm.Trials == all * share ? 0 : Math.Pow(arm.Trials - all * share, 2) / (all * share)),
        ];
        if (SamplingLaws.ChiSquaredTail(terms.Sum(), Math.Max(1, shares.Count(share => share > 0) - 1)) >= Level)
            return true;

        int worst = Array.IndexOf(terms, terms.Max());
        notes.Add(
            Invariant($"The split is not as planned: '{arms[worst].Name}' has {100 * arms[worst].Trials / all:G4}% ")
            + Invariant($"of the trials, not {100 * shares[worst]:G4}%. Faulty assignment or lost rows can bias the ")
            + "whole answer, so find the cause first.");
        return false;
    }
}
