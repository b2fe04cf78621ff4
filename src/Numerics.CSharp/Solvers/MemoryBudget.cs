using static System.FormattableString;

namespace R2Bandit;

/// <summary>How much memory a solver may plan on, so that it can refuse a problem before allocating.</summary>
internal static class MemoryBudget
{
    /// <summary>Half of what the machine or container has: the rest is for the caller and other programs.</summary>
    public static double Bytes { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0;

    /// <summary>Refuses a size that does not fit, and names the largest that does.</summary>
    /// <param name="setting">What the size is, such as "truncation".</param>
    /// <param name="size">The size asked for.</param>
    /// <param name="bytesAt">The memory that a size needs; it must not fall as the size grows.</param>
    /// <param name="advice">A closing sentence on what else would work.</param>
    public static void Require(string setting, int size, Func<int, double> bytesAt, string advice = "")
    {
        if (bytesAt(size) <= Bytes)
            return;
        int fits = LargestThatFits(size, bytesAt);
        string need = Invariant($"A {setting} of {size} needs {Describe(bytesAt(size))} of memory");
        string most = fits > 0 ? Invariant($"The largest {setting} that fits is {fits}.") : $"No {setting} fits.";
        throw new BanditInputException($"{need}, and this machine can spare {Describe(Bytes)}. {most} {advice}".Trim());
    }

    /// <summary>The largest size up to the given one that fits, or 0.</summary>
    public static int LargestThatFits(int size, Func<int, double> bytesAt)
    {
        long fits = 0;
        for (long tooLarge = size + 1L; tooLarge - fits > 1;)
        {
            long middle = (fits + tooLarge) / 2;
            (fits, tooLarge) = bytesAt((int)middle) <= Bytes ? (middle, tooLarge) : (fits, middle);
        }

        return (int)fits;
    }

    private static string Describe(double bytes) => (bytes / (1 << 30)) switch
    {
        < 1 => Invariant($"{bytes / (1 << 20):0} MiB"),
        < 1e6 and var gibibytes => Invariant($"{gibibytes:0.0} GiB"),
        var gibibytes => Invariant($"{gibibytes:0.0e0} GiB"),
    };
}
