using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace R2Bandit.Cli.Input;

/// <summary>The options that several commands share, and numeric options that read the same in every locale.</summary>
internal static class Flags
{
    public const string PolicyFlag = "--policy";

    public static Option<int?> Threads() =>
        Whole<int>("--threads", "N", "The most threads to use; the result is the same. Default: one for each core.");

    public static Option<int?> Truncation() =>
        Whole<int>("--truncation", "M", "Treat a Beta arm as known once alpha + beta reaches M, as the paper does.");

    public static Option<double?> Power() =>
        Real("--power", "P", "Use regret to this power, above 1, in place of its square.");

    /// <summary>The repeatable --policy; read it with <see cref="ReadPolicies"/>.</summary>
    public static Option<string[]> Policies(string defaults) => new(PolicyFlag)
    {
        Description = $"{Policy.Choices}. Repeat it to compare, and label one as in Mine=ts+1. Default: {defaults}.",
        HelpName = "POLICY",
    };

    /// <summary>The policies in the order and spelling given; empty when none was.</summary>
    public static Policy[] ReadPolicies(this ParseResult parsed, Option<string[]> option) =>
        Array.ConvertAll(parsed.GetValue(option) ?? [], ReadPolicy);

    /// <summary>An unknown name in an expression may be a constant that was given no values.</summary>
    public static Policy ReadPolicy(string text)
    {
        try
        {
            return Policy.Parse(text);
        }
        catch (BanditInputException problem) when (problem.Message.Split("unknown name '") is [_, .., var rest])
        {
            string name = rest.Split('\'')[0];
            throw new BanditInputException(
                $"{problem.Message} If {name} is a constant of yours, add --vary {name}=1,2,3 or --tune {name}=0..4.");
        }
    }

    /// <summary>Whether the option's whole value is one number.</summary>
    public static bool IsNumber(Option option) => option is Option<int?> or Option<long?> or Option<double?>;

    public static Option<T> Text<T>(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <summary>A whole number, which may be written as 1e6.</summary>
    public static Option<T?> Whole<T>(string name, string helpName, string description)
        where T : struct, IBinaryInteger<T>, IMinMaxValue<T> =>
        Number<T>(name, helpName, description, () => $"a whole number up to {T.MaxValue}");

    public static Option<double?> Real(string name, string helpName, string description) =>
        Number<double>(name, helpName, description, () => "a finite number with a decimal point, such as 0.5");

    private static Option<T?> Number<T>(string name, string helpName, string description, Func<string> expected)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = argument =>
            {
                string text = argument.Tokens[0].Value;
                if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    && T.IsFinite(value))
                {
                    return value;
                }

                // A study writes the number in, and parses the line again.
                if (!StudyFlags.IsNamed(argument))
                    argument.AddError($"{name} takes {expected()}, not '{text}'.");
                return null;
            },
        };
}
