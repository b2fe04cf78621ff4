using System.Reflection;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;

namespace R2Bandit.Policies;

/// <summary>Gives a property or a method its name in EXPR, and says what follows for a policy that uses it.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Method, AllowMultiple = true)]
internal sealed class WordAttribute(string name) : Attribute
{
    public string Name => name;

    public PolicyTraits Traits { get; set; }

    public PosteriorDetail Reads { get; set; }

    /// <summary>Whether it changes in every round, for every arm.</summary>
    public bool CountsRounds { get; set; }
}

/// <summary>A name in EXPR, and the member that computes it.</summary>
internal sealed record Word(WordAttribute Use, MemberInfo Member);

/// <summary>The words of one kind of EXPR: those of its quantities, and the functions that all kinds share.</summary>
internal sealed class Vocabulary(Type quantities)
{
    private readonly Word[] words = [.. WordsOf(quantities), .. WordsOf(typeof(Functions))];

    public Word? Find(string name) => Array.Find(words, word => word.Use.Name == name);

    /// <summary>A sentence on the nearest word, if one is near enough to have been meant.</summary>
    public string Suggestion(string name)
    {
        var (distance, nearest) = words
            .Select(word => (Distance: Distance(name.ToLowerInvariant(), word.Use.Name), word.Use.Name))
            .MinBy(word => word.Distance);
        bool isNear = distance <= name.Length / 2 || (nearest.Length > 2 && name.StartsWith(nearest, default));
        return isNear ? $"Did you mean '{nearest}'? " : "";
    }

    public override string ToString() =>
        $"The names are {Listed<PropertyInfo>()}, and the functions {Listed<MethodInfo>()}";

    private static IEnumerable<Word> WordsOf(Type type) => type.GetMembers().OrderBy(member => member.MetadataToken)
        .SelectMany(member => member.GetCustomAttributes<WordAttribute>().Select(use => new Word(use, member)));

    /// <summary>Levenshtein's distance: the letters to add, drop or change.</summary>
    private static int Distance(string one, string other)
    {
        int[] row = [.. Enumerable.Range(0, other.Length + 1)];
        foreach (char letter in one)
        {
            int diagonal = row[0]++;
            for (int at = 1; at < row.Length; at++)
            {
                int changed = diagonal + (letter == char.ToLowerInvariant(other[at - 1]) ? 0 : 1);
                (diagonal, row[at]) = (row[at], Math.Min(changed, Math.Min(row[at], row[at - 1]) + 1));
            }
        }

        return row[^1];
    }

    private string Listed<TMember>() =>
        string.Join(", ", words.Where(word => word.Member is TMember).Select(word => word.Use.Name));

    private static class Functions
    {
        [Word("pi")]
        public static double Pi => Math.PI;

        [Word("min")]
        public static double Min(double x, double y) => Math.Min(x, y);

        [Word("max")]
        public static double Max(double x, double y) => Math.Max(x, y);

        [Word("abs")]
        public static double Abs(double x) => Math.Abs(x);

        [Word("sqrt")]
        public static double Sqrt(double x) => Math.Sqrt(x);

        [Word("log")]
        public static double Log(double x) => Math.Log(x);

        [Word("exp")]
        public static double Exp(double x) => Math.Exp(x);

        /// <summary>The paper's convention: the sign of 0 is −1.</summary>
        [Word("sign")]
        public static double Sign(double x) => x > 0 ? 1 : x <= 0 ? -1 : x;

        [Word("Phi")]
        public static double NormalCdf(double z) => Normal.Cdf(z);

        [Word("phi")]
        public static double NormalDensity(double z) => Normal.Density(z);
    }
}
