using static System.FormattableString;

namespace R2Bandit.Decisions;

/// <summary>A note that concerns some of the arms, and names the first few.</summary>
internal static class ArmNote
{
    private const int MostNamed = 5;

    /// <summary>Adds nothing if there are no such arms.</summary>
    public static void Add(List<string> notes, IEnumerable<ArmData> arms, string what)
    {
        if (arms.Select(arm => arm.Name).ToArray() is [_, ..] names)
            notes.Add($"{what}: {List(names)}.");
    }

    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostNamed).Select(name => $"'{name}'"))
        + (names.Count > MostNamed ? Invariant($" and {names.Count - MostNamed} more") : "");
}
