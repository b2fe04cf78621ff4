using System.Runtime.InteropServices;

namespace R2Bandit.Experiments.Observations;

/// <summary>One user's rows, added up.</summary>
internal struct User
{
    public ulong Id;

    /// <summary>Of the rewards, under a decimal point until the mark is settled.</summary>
    public double Sum;

    /// <summary>The arm and the period of the user's first row, as a place in the register's list.</summary>
    public int Start;

    public bool HasValue;
    public bool IsShared;
}

/// <summary>An array that grows by pages, and so never copies its items.</summary>
internal sealed class Paged<T>
{
    private const int PageSize = 1 << 14;

    private readonly List<T[]> pages = [];

    public ref T this[int place]
    {
        get
        {
            while (place / PageSize >= pages.Count)
                pages.Add(new T[PageSize]);
            return ref pages[place / PageSize][place % PageSize];
        }
    }
}

/// <summary>
/// Users by id, at about 32 bytes each. A Dictionary copies all its entries as it grows, and so needs over 1 GiB for
/// ten million. Here users stay where they are, and only an index of their places is rebuilt.
/// </summary>
internal sealed class UserTable
{
    private readonly Paged<User> users = new();

    // Open addressing, at most three quarters full. A slot holds a user's place plus 1, or 0 if it is free.
    private int[] index = new int[1 << 14];

    public int Count { get; private set; }

    public ref User this[int place] => ref users[place];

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

    /// <summary>The user's place.</summary>
    public int FindOrAdd(ulong id, out bool isNew)
    {
        if (4L * Count > 3L * index.Length)
        {
            index = new int[2 * index.Length];
            for (int place = 0; place < Count; place++)
                Slot(users[place].Id) = Entry(users[place].Id, place);
        }

        ref int slot = ref Slot(id);
        if (isNew = slot == 0)
            (users[Count].Id, slot) = (id, Entry(id, Count++));
        return (slot & (index.Length - 1)) - 1;
    }

    /// <summary>The bits that the place leaves free hold some of the id, which spares a look at most others.</summary>
    private int Entry(ulong id, int place) => ((int)(id >> 32) & -index.Length) | (place + 1);

    private ref int Slot(ulong id)
    {
        int mask = index.Length - 1, at = (int)id & mask, tag = Entry(id, -1);
        while (index[at] != 0 && ((index[at] & ~mask) != tag || users[(index[at] & mask) - 1].Id != id))
            at = (at + 1) & mask;
        return ref index[at];
    }
}
