namespace R2Bandit.TwoArms;

/// <summary>What the inner loop writes down.</summary>
internal enum Keep
{
    Values,

    /// <summary>Also the difference in future value between the arms, which guides the next layer.</summary>
    Extras,

    /// <summary>Also the shares.</summary>
    Everything,
}

/// <summary><see cref="Keep"/> as a type, so that the choice is compiled into the loop.</summary>
internal interface IKeep
{
    static abstract Keep What { get; }
}

internal readonly struct KeepValues : IKeep
{
    public static Keep What => Keep.Values;
}

internal readonly struct KeepExtras : IKeep
{
    public static Keep What => Keep.Extras;
}

internal readonly struct KeepEverything : IKeep
{
    public static Keep What => Keep.Everything;
}
