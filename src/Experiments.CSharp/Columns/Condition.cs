using R2Bandit.Experiments.Cells;
using R2Bandit.Experiments.Tables;

namespace R2Bandit.Experiments.Columns;

/// <summary>One --where condition, taken apart.</summary>
internal sealed record Condition(int Column, string Relation, string Bound)
{
    private static readonly string[] Relations = ["<=", ">=", "!=", "==", "=", "<", ">"];

    /// <summary>A column's name may hold a &lt; or a &gt; itself.</summary>
    public static Condition Parse(string text, Header header)
    {
        int equals = text.IndexOf('=');
        int at = equals >= 0 && Header.Has(header.Names, text[..equals])
            ? equals
            : Relations.Select(each => text.IndexOf(each, StringComparison.Ordinal)).Where(found => found >= 0)
                .DefaultIfEmpty(-1).Min();
        if (at < 0)
        {
            throw new BanditInputException(
                $"--where takes a condition such as country=DE or 'week>=11', in quotes, not '{text}'.");
        }

        string relation = Relations.First(each => text.AsSpan(at).StartsWith(each));
        string bound = CellText.Name(text.AsSpan(at + relation.Length));
        return new Condition(header.Column(text[..at], "--where"), relation == "==" ? "=" : relation, bound);
    }
}
