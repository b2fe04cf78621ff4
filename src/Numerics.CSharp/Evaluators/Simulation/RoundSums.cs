namespace R2Bandit.Evaluators;

/// <summary>Where each of a round's sums over trials is kept.</summary>
internal static class RoundSums
{
    public const int Regret = 0;
    public const int RegretSquared = 1;
    public const int Difference = 2;
    public const int DifferenceSquared = 3;
    public const int Count = 4;
}
