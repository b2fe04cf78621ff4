namespace R2Bandit.Runtime;

/// <summary>
/// Every limit on size and work. Work is counted, not timed, so that an answer is the same on every machine. All are
/// tuned to the times beside them, on two cores.
/// </summary>
internal static class Limits
{
    public const int Arms = 1000, Features = 1000, Improvements = 1000;

    /// <summary>Updates of the general lattice, about 3e7 a second: the most in one sweep.</summary>
    public const double LatticeUpdates = 1e10;

    /// <summary>The updates that a chosen truncation may always take, and that it may take to gain headroom.</summary>
    public const double DefaultUpdates = 5e7, HeadroomUpdates = 4e8;

    /// <summary>The updates of an extrapolation's largest lattice: unasked, and to meet a tolerance.</summary>
    public const double ExtrapolationUpdates = 4e7, RefinedExtrapolationUpdates = 1.2e9;

    /// <summary>The pulls of a truncated arm against a known one: ten seconds.</summary>
    public const int OneArmDepth = 200_000;

    /// <summary>The states of a ladder: a second unasked, and half a minute to meet a tolerance.</summary>
    public const double LadderStates = 9e6, RefinedLadderStates = 3e8, RefinedLadderBytes = 4e8;

    /// <summary>The states of a ladder whose table is kept, for a policy to be asked later.</summary>
    public const double KeptLadderStates = 8e6;

    /// <summary>The policies in one chain of guards and improvements on a ladder: ten seconds.</summary>
    public const int LadderStages = 64;

    /// <summary>The rounds of the known-horizon optimum: ten minutes for two Beta arms alone, else one.</summary>
    public const int PairOptimumRounds = 4000, OptimumRounds = 10_000;

    public const double OptimumStates = 5e9;

    /// <summary>The states of a horizon ladder: a second unasked, and half a minute to meet a tolerance.</summary>
    public const double HorizonLadderStates = 3e7, RefinedHorizonLadderStates = 7.5e8;

    public const int CurveRounds = 2000;

    /// <summary>States times arms of an exact curve: 500 rounds of two arms, or 100 of three.</summary>
    public const double CurveShares = 5.3e9;

    /// <summary>The same where the posterior of more than two arms is carried along, and integrated.</summary>
    public const double CurveSharesWithPosterior = 6.1e8, CurveIntegrals = 2e7;

    /// <summary>States times pairs of arms of an exact curve that asks an untruncated policy: a minute.</summary>
    public const double CurveLookUps = 1e8;

    /// <summary>Blocks times arms after a curve's last round, for its conclusions.</summary>
    public const double LastBlocks = 2e7;

    /// <summary>The work of a recursion over beliefs, and of a curve that follows each, in about nanoseconds.</summary>
    public const double RecursionWork = 6e9, BeliefSweepWork = 4e10;

    /// <summary>The scenarios times the arms of a finite prior.</summary>
    public const double ScenarioMeans = 2e7;

    /// <summary>
    /// The terms of a grid of log-odds, a few seconds; the memory that they take; and the most times as many.
    /// </summary>
    public const double GridWork = 2.5e8, GridBytes = 5e8, GridEffort = 16;

    /// <summary>The draws of a posterior of jointly Gaussian arms, in about nanoseconds.</summary>
    public const double PosteriorDrawWork = 3e8;

    /// <summary>The unknown arms of a simulated value: unasked, and with a tolerance.</summary>
    public const int UnaskedSimulatedValueArms = 40, SimulatedValueArms = 200;

    /// <summary>Its work, in about microseconds: three seconds unasked, and a minute to meet a tolerance.</summary>
    public const double SimulatedValueWork = 6e6, RefinedSimulatedValueWork = 1.2e8;

    public const int SimulatedRounds = 1_000_000, Trials = 1_000_000_000, SimulatedCurvePoints = 10_000_000;

    /// <summary>The discounts at which one Gittins index takes about a second.</summary>
    public const double BetaDiscount = 0.9999, GaussianDiscount = 0.999, CountDiscount = 0.99;

    /// <summary>The terms of one such index for counts: ten seconds. And the counts that one pull may show.</summary>
    public const double CountIndexWork = 3e8, Counts = 1e6;

    /// <summary>Half of what the machine or container has: the rest is for the caller and other programs.</summary>
    public static long DefaultMemory { get; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;

    /// <summary>A size up to the given one that fits while the next does not, by bisection; or 0.</summary>
    public static int Largest(int size, Func<int, bool> fits)
    {
        long largest = 0;
        for (long tooLarge = size + 1L; tooLarge - largest > 1;)
        {
            long middle = (largest + tooLarge) / 2;
            (largest, tooLarge) = fits((int)middle) ? (middle, tooLarge) : (largest, middle);
        }

        return (int)largest;
    }
}
