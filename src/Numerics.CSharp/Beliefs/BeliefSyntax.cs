using System.Globalization;

namespace R2Bandit.Beliefs;

/// <summary>Reads a belief from text.</summary>
internal static class BeliefSyntax
{
    private const string Forms = "beta:5,4, 12/100, normal:0,sd=1, normal:0,var=100 or known:0.5";

    public static Belief Parse(string text, Belief prior, double noise)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.ToLowerInvariant().Split([':', ',', '='], StringSplitOptions.TrimEntries) switch
        {
            ["beta", var alpha, var beta] => Belief.FromBeta(Number(alpha), Number(beta)),
            ["known", var mean] => Belief.FromKnown(Number(mean)),
            ["normal", var mean, "var", var variance] => Belief.FromGaussian(Number(mean), Number(variance), noise),
            ["normal", var mean, "sd", var sd] => Belief.FromGaussian(Number(mean), Square(Number(sd)), noise),
            ["normal", var mean, var spread] => throw new BanditInputException(
                $"{spread} could be a standard deviation or a variance. "
                + $"Write normal:{mean},sd={spread} or normal:{mean},var={spread}."),
            _ when !text.Contains(':') && text.Split('/') is [var successes, var trials] =>
                FromCounts(Number(successes), Number(trials), prior),
            _ => throw new BanditInputException($"This is not an arm. Write {Forms}."),
        };
    }

    private static Belief FromCounts(double successes, double trials, Belief prior)
    {
        if (!double.IsInteger(successes) || !double.IsInteger(trials) || successes < 0 || trials is < 0 or > 1e15)
            throw new BanditInputException("Successes and trials must be whole numbers from 0 to 1e15, as in 12/100.");
        return successes <= trials
            ? prior.Observe((long)trials, successes)
            : throw BanditInputException.Because($"{successes} successes are more than {trials} trials.");
    }

    private static double Square(double sd) =>
        sd >= 0 ? sd * sd : throw BanditInputException.Because($"A standard deviation must be at least 0, not {sd}.");

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new BanditInputException($"'{text}' is not a finite number.");
}
