using R2Bandit.Cli.Input.Experiments.Cells;

namespace R2Bandit.Cli.Input.Experiments.Users;

/// <summary>One user's rows, added up.</summary>
internal struct User
{
    public ulong Id;
    public long FirstPeriod;
    public Readings Sum;

    /// <summary>The place of the user's <see cref="ArmRows"/> in the register's list.</summary>
    public int Arm;

    public bool HasValue;
    public bool IsInSeveralArms;
}

/// <summary>
/// Users by id, at about 55 bytes each. A Dictionary copies all its entries as it grows, and so needs over 1 GiB for
/// ten million. Here users stay where they are, in pages, and only an index of their places is rebuilt.
/// </summary>
internal sealed class UserTable
{
    private const int PageSize = 1 << 14;

    private readonly List<User[]> pages = [];

    // Open addressing, at most two thirds full. A slot holds a user's place plus 1, or 0 if it is free.
    private int[] index = new int[PageSize];

    public int Count { get; private set; }

    public ref User this[int place] => ref pages[place / PageSize][place % PageSize];

    public ref User FindOrAdd(ulong id, out bool isNew)
    {
        if (3L * Count > 2L * index.Length)
        {
            index = new int[2 * index.Length];
            for (int place = 0; place < Count; place++)
                Slot(this[place].Id) = place + 1;
        }

        ref int slot = ref Slot(id);
        isNew = slot == 0;
        if (isNew)
        {
            if (Count % PageSize == 0)
                pages.Add(new User[PageSize]);
            this[Count].Id = id;
            slot = ++Count;
        }

        return ref this[slot - 1];
    }

    private ref int Slot(ulong id)
    {
        int mask = index.Length - 1, at = (int)id & mask;
        while (index[at] != 0 && this[index[at] - 1].Id != id)
            at = (at + 1) & mask;
        return ref index[at];
    }
}
