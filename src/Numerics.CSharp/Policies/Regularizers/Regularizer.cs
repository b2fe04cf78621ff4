using System.Linq.Expressions;
using static System.FormattableString;

namespace R2Bandit.Policies;

/// <summary>A user's ν, compiled to machine code, and the online form that it defines.</summary>
internal sealed class Regularizer
{
    private readonly string text;
    private readonly Formula formula;

    private Regularizer(string text, Formula formula, string meaning) =>
        (this.text, this.formula, Meaning) = (text, formula, meaning);

    private delegate double Formula(in TwoArmQuantities quantities);

    /// <summary>The same for expressions that differ only in spaces, brackets and the spelling of numbers.</summary>
    public string Meaning { get; }

    /// <exception cref="BanditInputException">The text is no expression; the message says where.</exception>
    public static Regularizer Parse(string text)
    {
        var quantities = Expression.Parameter(typeof(TwoArmQuantities).MakeByRefType());
        var body = RegularizerParser.Parse(text, quantities);
        return new Regularizer(text, Expression.Lambda<Formula>(body, quantities).Compile(), Invariant($"{body}"));
    }

    public void RequireTwo(int arms)
    {
        if (arms != 2)
        {
            throw BanditInputException.Because(
                $"'nu:{text}' is defined for two arms, not {arms}. For more arms use ts, ids or r2.");
        }
    }

    public double Evaluate(in TwoArmQuantities quantities) => formula(in quantities);

    /// <summary>Minimises (E max − x)² + ν·x over the expected reward x. Equal means are split evenly.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Allocate(in TwoArmQuantities quantities, Span<double> allocation)
    {
        if (quantities.MeansAreTied)
        {
            allocation[0] = allocation[1] = 0.5;
            return;
        }

        double nu = formula(in quantities);
        if (double.IsNaN(nu))
            throw NotANumber(quantities);

        // The best regret is ν/2, so clipping ν far outside the arms' regrets changes nothing, and tames ±∞.
        var (first, second) = (quantities.Regret1, quantities.Regret2);
        nu = double.ClampNative(nu, 0, 4 * (first + second));
        double least = double.MinNative(first, second);
        Minimizer.Penalized([first, second], [nu * (first - least), nu * (second - least)], 2, allocation);
    }

    private BanditInputException NotANumber(in TwoArmQuantities belief) => new(
        $"'nu:{text}' is not a number at the belief {belief}. Keep it from 0/0, and from the root or log of a negative "
        + "number; a known arm, or one that has reached the truncation, has variance 0 and an infinite n.");
}
