using R2Bandit.Cli.Output.Charts;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Reproduction.Paper;

internal static class RegularizerCurve
{
    /// <summary>A policy's regularizer along a sequence of beliefs, with a gap wherever it has no value.</summary>
    public static Curve Of(Policy policy, double[] x, IEnumerable<PolicyResult> results) => new(
        Wording.PaperName(policy), Palette.OfPolicy(policy.Name), x,
        [.. results.Select(result => result.Regularizer ?? double.NaN)]);
}
