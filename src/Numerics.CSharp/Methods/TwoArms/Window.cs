namespace R2Bandit.Methods.TwoArms;

/// <summary>The second arm's states that have at least so many wins and so many losses.</summary>
internal readonly record struct Window(int LeastWins, int LeastLosses)
{
    /// <summary>How many states the window holds in the row for a number of pulls.</summary>
    public int Length(int pulls) => pulls - LeastLosses - LeastWins + 1;
}
