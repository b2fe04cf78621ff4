namespace R2Bandit.Cli.Input.Experiments.Cells;

/// <summary>What stands before a number's fraction. The other mark can only part thousands.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}
