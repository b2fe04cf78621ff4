namespace R2Bandit.Methods.TwoArms;

/// <summary>What the inner loop writes down.</summary>
internal enum KernelOutput
{
    Values,

    /// <summary>Also the difference in future value between the arms, which guides the next stage.</summary>
    Differences,

    /// <summary>Also the shares.</summary>
    Shares,
}

/// <summary><see cref="KernelOutput"/> as a type, so that the choice is compiled into the loop.</summary>
internal interface IKernelOutput
{
    static abstract KernelOutput What { get; }
}

internal readonly struct ValuesOnly : IKernelOutput
{
    public static KernelOutput What => KernelOutput.Values;
}

internal readonly struct WithDifferences : IKernelOutput
{
    public static KernelOutput What => KernelOutput.Differences;
}

internal readonly struct WithShares : IKernelOutput
{
    public static KernelOutput What => KernelOutput.Shares;
}
