namespace R2Bandit.Experiments;

/// <summary>What stands before a number's fraction. The other mark can only part thousands.</summary>
public enum DecimalMark
{
    /// <summary>As in 1,234.5.</summary>
    Point,

    /// <summary>As in 1.234,5.</summary>
    Comma,
}
