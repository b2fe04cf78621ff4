using System.Globalization;
using System.Linq.Expressions;
using System.Text.RegularExpressions;

namespace R2Bandit.Policies;

/// <summary>
/// Reads EXPR into an expression tree, by recursive descent: one method for each level of precedence.
/// </summary>
internal sealed partial class RegularizerParser
{
    public const int MostCharacters = 2000;
    public const int MostNesting = 64;

    // How much of a long expression an error shows on each side of the place.
    private const int Context = 30;

    private static readonly OrderedDictionary<string, string> Quantities = new()
    {
        ["mean1"] = nameof(TwoArmQuantities.Mean1),
        ["mean2"] = nameof(TwoArmQuantities.Mean2),
        ["var1"] = nameof(TwoArmQuantities.Variance1),
        ["var2"] = nameof(TwoArmQuantities.Variance2),
        ["n1"] = nameof(TwoArmQuantities.Count1),
        ["n2"] = nameof(TwoArmQuantities.Count2),
        ["p"] = nameof(TwoArmQuantities.ChanceFirstIsBest),
        ["emax"] = nameof(TwoArmQuantities.ExpectedMax),
        ["regret1"] = nameof(TwoArmQuantities.Regret1),
        ["regret2"] = nameof(TwoArmQuantities.Regret2),
        ["nu_ts"] = nameof(TwoArmQuantities.ThompsonRegularizer),
        ["nu_ids"] = nameof(TwoArmQuantities.IdsRegularizer),
    };

    private static readonly OrderedDictionary<string, Delegate> Functions = new()
    {
        ["min"] = (Func<double, double, double>)Math.Min,
        ["max"] = (Func<double, double, double>)Math.Max,
        ["abs"] = (Func<double, double>)Math.Abs,
        ["sqrt"] = (Func<double, double>)Math.Sqrt,
        ["log"] = (Func<double, double>)Math.Log,
        ["exp"] = (Func<double, double>)Math.Exp,
    };

    private readonly string text;
    private readonly ParameterExpression quantities;
    private int position;
    private int nesting;

    private RegularizerParser(string text, ParameterExpression quantities) =>
        (this.text, this.quantities) = (text, quantities);

    /// <summary>The tree of the text, over a parameter that holds the <see cref="TwoArmQuantities"/>.</summary>
    public static Expression Parse(string text, ParameterExpression quantities)
    {
        var parser = new RegularizerParser(text, quantities);
        if (text.Length > MostCharacters)
            throw parser.Error($"it has {text.Length} characters, and the limit is {MostCharacters}");
        var tree = parser.Sum();
        return parser.position == text.Length ? tree : throw parser.Error($"expected one of + - * / ^, or the end");
    }

    [GeneratedRegex(@"\G([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex NumberPattern();

    [GeneratedRegex(@"\G[\p{L}_]\w*")]
    private static partial Regex NamePattern();

    private Expression Sum()
    {
        var sum = Product();
        while (Take("+-") is { } sign)
            sum = sign == '+' ? Expression.Add(sum, Product()) : Expression.Subtract(sum, Product());
        return sum;
    }

    private Expression Product()
    {
        var product = Signed();
        while (Take("*/") is { } sign)
            product = sign == '*' ? Expression.Multiply(product, Signed()) : Expression.Divide(product, Signed());
        return product;
    }

    /// <summary>Every recursion passes through here, so this is where depth is limited.</summary>
    private Expression Signed()
    {
        if (++nesting > MostNesting)
            throw Error($"it is nested more than {MostNesting} deep");
        var signed = Take("+-") switch
        {
            '-' => Expression.Negate(Signed()),
            '+' => Signed(),
            _ => Power(),
        };
        nesting--;
        return signed;
    }

    private Expression Power()
    {
        var atom = Atom();
        return Take("^") is null ? atom : Expression.Power(atom, Signed());
    }

    private Expression Atom()
    {
        if (Take("(") is not null)
        {
            var inner = Sum();
            Require(")");
            return inner;
        }

        if (NumberPattern().Match(text, position) is { Success: true } number)
            return Number(number.Value);
        if (NamePattern().Match(text, position) is { Success: true } name)
            return Named(name.Value);
        throw Error($"expected a number, a name or '('. {Vocabulary()}");
    }

    private ConstantExpression Number(string digits)
    {
        double value = double.Parse(digits, CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
            throw Error($"the number is too large");
        position += digits.Length;
        return Expression.Constant(value);
    }

    private Expression Named(string name)
    {
        if (!Quantities.ContainsKey(name) && !Functions.ContainsKey(name))
            throw Error($"unknown name '{name}'. {Vocabulary()}");
        position += name.Length;
        return Quantities.TryGetValue(name, out string? property)
            ? Expression.Property(quantities, property)
            : Call(Functions[name]);
    }

    /// <summary>A function of one argument, or min or max of two or more.</summary>
    private Expression Call(Delegate function)
    {
        Require("(");
        var call = Sum();
        if (function is Func<double, double>)
        {
            call = Expression.Call(function.Method, call);
        }
        else
        {
            Require(",");
            do
                call = Expression.Call(function.Method, call, Sum());
            while (Take(",") is not null);
        }

        Require(")");
        return call;
    }

    /// <summary>Skips spaces, then consumes the next character if it is one of the choices.</summary>
    private char? Take(string choices)
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
        return position < text.Length && choices.Contains(text[position]) ? text[position++] : null;
    }

    private void Require(string symbol)
    {
        if (Take(symbol) is null)
            throw Error($"expected '{symbol}'");
    }

    private static string Vocabulary() =>
        $"The names are {string.Join(", ", Quantities.Keys)}, and the functions {string.Join(", ", Functions.Keys)}";

    private BanditInputException Error(FormattableString problem)
    {
        int start = Math.Max(0, position - Context);
        int end = Math.Min(text.Length, position + Context);
        string excerpt = text.Length <= 2 * Context
            ? text
            : (start > 0 ? "…" : "") + text[start..end] + (end < text.Length ? "…" : "");
        FormattableString place = $"character {position + 1} ('{text[position..Math.Min(end, position + 10)]}')";
        return BanditInputException.Because(
            $"Cannot read 'nu:{excerpt}' at {(position < text.Length ? place : "its end")}: {problem}.");
    }
}
