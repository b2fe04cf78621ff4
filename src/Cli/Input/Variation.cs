using System.Globalization;
using System.Numerics;
using R2Bandit.Cli.Text;

namespace R2Bandit.Cli.Input;

/// <summary>A name that stands for a number, and the values that it takes: --vary k=1..7.</summary>
internal sealed record Variation(string Flag, string Name, double[] Values)
{
    private const int MostValues = 10_000;
    private const string Forms = "Write k=1..7, k=-3..0:0.1 or k=1,2,5.";

    /// <summary>Whether it takes every number between its two values, as a tuned range with no step does.</summary>
    public bool IsInterval { get; private init; }

    public static Variation Parse(string flag, string text)
    {
        try
        {
            return Read(flag, text);
        }
        catch (BanditInputException problem)
        {
            throw new BanditInputException($"{flag} {Wording.Quote(text)}: {problem.Message}");
        }
    }

    /// <summary>The name in the value of --vary or --tune.</summary>
    public static string NameIn(string text) => text.Split('=')[0].Trim();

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

    private static Variation Read(string flag, string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[var first, ..] name, var values]
            || !char.IsAsciiLetter(first) || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_'))
        {
            throw new BanditInputException($"it needs a name and its values. {Forms}");
        }

        if (values.Split("..", 2) is not [var from, var rest])
        {
            return values.Split(',') is { Length: <= MostValues } list
                ? new(flag, name, Array.ConvertAll(list, Number<double>))
                : throw TooMany();
        }

        if (flag != StudyFlags.Tune || rest.Contains(':'))
            return new(flag, name, Range(from, rest.Split(':', 2)));
        return Number<double>(from) < Number<double>(rest)
            ? new(flag, name, [Number<double>(from), Number<double>(rest)]) { IsInterval = true }
            : throw new BanditInputException($"the range is empty. Write its lower end first, as in {name}=0..4.");
    }

    /// <summary>In decimals, so that three steps of 0.1 make 0.3.</summary>
    private static double[] Range(string from, string[] toAndStep)
    {
        var (start, end) = (Number<decimal>(from), Number<decimal>(toAndStep[0]));
        decimal step = toAndStep is [_, var given] ? Number<decimal>(given) : 1;
        double steps = ((double)end - (double)start) / (double)step;
        if (step == 0 || steps < 0)
        {
            throw new BanditInputException(
                $"the range is empty, since steps of {step} do not lead from {start} to {end}.");
        }

        return steps > MostValues || (end - start) / step >= MostValues ? throw TooMany()
            : [.. Enumerable.Range(0, 1 + (int)((end - start) / step)).Select(at => AsDouble(start + at * step))];
    }

    /// <summary>A cast can miss the nearest double.</summary>
    private static double AsDouble(decimal value) => double.Parse($"{value}", CultureInfo.InvariantCulture);

    private static T Number<T>(string part)
        where T : INumber<T> =>
        T.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && Math.Abs(double.CreateTruncating(value)) <= 1e27
            ? value
            : throw new BanditInputException($"{Wording.Quote(part)} is not a number up to 1e27. {Forms}");

    private static BanditInputException TooMany() => new($"that is more than {MostValues} values. Take longer steps.");
}
