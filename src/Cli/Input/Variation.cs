using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input;

/// <summary>A name that stands for a number in the arms, and the values that it takes: --vary k=1..7.</summary>
internal sealed record Variation(string Name, double[] Values)
{
    private const int MostValues = 1000;
    private const string Forms = "Write k=1..7, k=-3..0:0.1 or k=1,2,5.";

    public static Variation Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[var first, ..] name, var values]
            || !char.IsAsciiLetter(first) || !name.All(char.IsAsciiLetterOrDigit))
        {
            throw Refusal(text, $"it needs a name and its values. {Forms}");
        }

        var variation = new Variation(name, values.Split("..", 2) is [var from, var rest]
            ? Range(text, from, rest.Split(':', 2))
            : Array.ConvertAll(values.Split(','), value => Number<double>(text, value)));
        return variation.Values.Length <= MostValues ? variation : throw TooMany(text);
    }

    public bool IsIn(string text) => Places().IsMatch(text);

    /// <summary>The text with a value in each place of the name.</summary>
    public string Fill(string text, double value) =>
        Places().Replace(text, place => $"{(place.Value[0] == '-' ? -value : value) + 0.0:R}");

    /// <summary>Names the value in any refusal of the work that is done at it.</summary>
    public T At<T>(double value, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (BanditInputException problem) when (problem.ParamName is null)
        {
            throw new BanditInputException($"at {Name} = {value}: {problem.Message}");
        }
    }

    /// <summary>In decimals, so that three steps of 0.1 make 0.3.</summary>
    private static double[] Range(string text, string from, string[] toAndStep)
    {
        var (start, end) = (Number<decimal>(text, from), Number<decimal>(text, toAndStep[0]));
        decimal step = toAndStep is [_, var given] ? Number<decimal>(text, given) : 1;
        double steps = ((double)end - (double)start) / (double)step;
        if (step == 0 || steps < 0)
            throw Refusal(text, $"the range is empty, since steps of {step} do not lead from {start} to {end}.");
        return steps > MostValues ? throw TooMany(text)
            : [.. Enumerable.Range(0, 1 + (int)((end - start) / step)).Select(at => AsDouble(start + at * step))];
    }

    /// <summary>A cast can miss the nearest double.</summary>
    private static double AsDouble(decimal value) => double.Parse($"{value}", CultureInfo.InvariantCulture);

    private static T Number<T>(string text, string part)
        where T : INumber<T> =>
        T.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(double.CreateTruncating(value)) <= 1e27
            ? value
            : throw Refusal(text, $"{Wording.Quote(part)} is not a number up to 1e27. {Forms}");

    private static BanditInputException TooMany(string text) =>
        Refusal(text, $"that is more than {MostValues} values. Take longer steps.");

    private static BanditInputException Refusal(string text, string problem) =>
        new($"--vary {Wording.Quote(text)}: {problem}");

    /// <summary>The name as a word of its own, where a number can stand, with any minus sign.</summary>
    private Regex Places() => new($@"-?(?<![\w.]){Name}(?=\s*([,/]|$))");
}
