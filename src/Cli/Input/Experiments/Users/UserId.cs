using System.Runtime.InteropServices;
using R2Bandit.Cli.Input.Experiments.Columns;

namespace R2Bandit.Cli.Input.Experiments.Users;

/// <summary>Finds the column of user ids, and stands a 64-bit hash in for each id, whatever its length.</summary>
internal static class UserId
{
    /// <summary>The column of --unit; else one that may show a user twice, or -1.</summary>
    public static int Column(Layout layout, int[] spareColumns, ReadingOptions options)
    {
        var header = layout.Header;
        bool suitsUnits = layout.IsOneRowAnObservation || layout.Outcome == ColumnRole.Successes;
        if (options.Unit is { } choice)
        {
            int column = header.Column(choice, "--unit");
            return !suitsUnits
                ? throw new BanditInputException("--unit needs a row for each observation, but these rows are totals.")
                : spareColumns.Contains(column) ? column
                : throw new BanditInputException($"--unit: the column {header.Quote(column)} is in use already.");
        }

        // Beside totals, a bare "id" is more likely an advertisement's than a person's.
        var people = spareColumns.Where(column => suitsUnits && ColumnNames.IsPerson(header.Names[column]));
        var others = spareColumns.Where(
            column => layout.IsOneRowAnObservation && ColumnNames.IsIdentifier(header.Names[column]));
        var likely = spareColumns.Where(
            column => layout.IsOneRowAnObservation && ColumnNames.MayBePerson(header.Names[column]));
        return people.Concat(likely).Concat(others).FirstOrDefault(-1);
    }

    /// <summary>
    /// Each two letters are mixed in by a multiplication and a shift, and one more of each spreads the last. The
    /// runtime's hash has 32 bits and differs in each run. Two of ten million ids share this one with chance 3·10⁻⁶.
    /// </summary>
    public static ulong Hash(ReadOnlySpan<char> id)
    {
        const ulong Golden = 0x9e3779b97f4a7c15;
        ulong hash = Golden;
        foreach (uint pair in MemoryMarshal.Cast<char, uint>(id))
            hash = Mix(hash ^ pair);
        return Mix(id.Length % 2 == 0 ? hash : Mix(hash ^ id[^1]));

        static ulong Mix(ulong bits) => (bits * Golden) ^ ((bits * Golden) >> 32);
    }
}
