namespace R2Bandit.Beliefs;

/// <summary>How a family's beliefs are written for people, and stored as JSON.</summary>
/// <param name="Name">Its name in a message.</param>
/// <param name="Examples">Its forms, for a help text.</param>
/// <param name="Parse">
/// Reads the words of a form, split at colons, commas and equals signs, given the usual noise variance. Null if they
/// are not this family's.
/// </param>
/// <param name="Format">A belief's short form.</param>
/// <param name="Fields">The names in JSON of its two parameters and its noise variance, as far as it has them.</param>
/// <param name="Create">Makes a belief from those fields, and checks them.</param>
internal sealed record FamilySyntax(
    string Name, string[] Examples, Func<string[], double, Belief?> Parse, Func<Belief, FormattableString> Format,
    string[] Fields, Func<double[], Belief> Create)
{
    /// <summary>Its name in JSON.</summary>
    public string StoredName => Name.ToLowerInvariant();
}
