using System.Linq.Expressions;
using R2Bandit.Beliefs;

namespace R2Bandit.Policies;

/// <summary>A user's EXPR over some quantities, compiled to machine code.</summary>
internal sealed class Formula<TQuantities>
    where TQuantities : struct
{
    private static readonly Vocabulary Words = new(typeof(TQuantities));

    // A study reads all its policies before it runs any, so each is compiled when it is first asked.
    private readonly Expression<Compiled> tree;
    private Compiled? compiled;

    /// <exception cref="BanditInputException">The text is no expression; the message says where.</exception>
    public Formula(string form, string text)
    {
        var quantities = Expression.Parameter(typeof(TQuantities).MakeByRefType());
        var (body, used) = ExpressionParser.Parse(form, text, Words, quantities);
        (tree, Meaning) = (Expression.Lambda<Compiled>(body, quantities), FormattableString.Invariant($"{body}"));
        Name = $"{form}:{PolicySyntax.Enclosed(text)}";
        foreach (var (use, _) in used)
        {
            (Traits, CountsRounds) = (Traits | use.Traits, CountsRounds || use.CountsRounds);
            Reads = use.Reads > Reads ? use.Reads : Reads;
        }
    }

    private delegate double Compiled(in TQuantities quantities);

    /// <summary>The name of the policy that it defines.</summary>
    public string Name { get; }

    /// <summary>The same for expressions that differ only in spaces, brackets and the spelling of numbers.</summary>
    public string Meaning { get; }

    public PolicyTraits Traits { get; }

    public PosteriorDetail Reads { get; }

    /// <inheritdoc cref="WordAttribute.CountsRounds"/>
    public bool CountsRounds { get; }

    [MethodImpl(Lanes.Inline)]
    public double Evaluate(in TQuantities quantities) => (compiled ??= tree.Compile())(in quantities);

    /// <summary>The same, where NaN is an error that names the belief.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Number(in TQuantities quantities) =>
        Evaluate(quantities) is var value && !double.IsNaN(value) ? value : throw NotANumber(quantities);

    private BanditInputException NotANumber(in TQuantities place) => new(
        $"'{Name}' is not a number {place}. Keep it from 0/0, and from the root or log of a negative number; a known "
        + "arm, or one that has reached the truncation, has variance 0 and an infinite n.");
}
