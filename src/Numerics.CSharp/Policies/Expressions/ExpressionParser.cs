using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.RegularExpressions;

namespace R2Bandit.Policies;

/// <summary>
/// Reads EXPR into an expression tree, by recursive descent: one method for each level of precedence.
/// </summary>
internal sealed partial class ExpressionParser
{
    public const int MostCharacters = 2000;
    public const int MostNesting = 64;

    // How much of a long expression an error shows on each side of the place.
    private const int Context = 30;

    private readonly string form;
    private readonly string text;
    private readonly Vocabulary vocabulary;
    private readonly ParameterExpression quantities;
    private readonly HashSet<Word> used = [];
    private int position;
    private int nesting;

    private ExpressionParser(string form, string text, Vocabulary vocabulary, ParameterExpression quantities) =>
        (this.form, this.text, this.vocabulary, this.quantities) = (form, text, vocabulary, quantities);

    /// <summary>The tree of the text, over a parameter that holds the quantities, and the words in it.</summary>
    public static (Expression Tree, IReadOnlySet<Word> Used) Parse(
        string form, string text, Vocabulary vocabulary, ParameterExpression quantities)
    {
        var parser = new ExpressionParser(form, text, vocabulary, quantities);
        if (text.Length > MostCharacters)
            throw parser.Error($"it has {text.Length} characters, and the limit is {MostCharacters}");
        var tree = parser.Sum();
        return parser.position == text.Length
            ? (tree, parser.used)
            : throw parser.Error($"expected one of + - * / ^, or the end");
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
        throw Error($"expected a number, a name or '('. {vocabulary}");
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
        var word = vocabulary.Find(name)
            ?? throw Error($"unknown name '{name}'. {vocabulary.Suggestion(name)}{vocabulary}");
        position += name.Length;
        used.Add(word);
        return word.Member switch
        {
            PropertyInfo property => Expression.Property(property.GetMethod!.IsStatic ? null : quantities, property),
            var function => Call((MethodInfo)function),
        };
    }

    /// <summary>A function of one argument, or min or max of two or more.</summary>
    private Expression Call(MethodInfo function)
    {
        Require("(");
        var call = Sum();
        if (function.GetParameters().Length == 1)
        {
            call = Expression.Call(function.IsStatic ? null : quantities, function, call);
        }
        else
        {
            Require(",");
            do
                call = Expression.Call(function, call, Sum());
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

    private BanditInputException Error(FormattableString problem)
    {
        int start = Math.Max(0, position - Context);
        int end = Math.Min(text.Length, position + Context);
        string excerpt = text.Length <= 2 * Context
            ? text
            : (start > 0 ? "…" : "") + text[start..end] + (end < text.Length ? "…" : "");
        FormattableString place = $"character {position + 1} ('{text[position..Math.Min(end, position + 10)]}')";
        return BanditInputException.Because(
            $"Cannot read '{form}:{excerpt}' at {(position < text.Length ? place : "its end")}: {problem}.");
    }
}
