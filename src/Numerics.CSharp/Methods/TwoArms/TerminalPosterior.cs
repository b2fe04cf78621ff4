using R2Bandit.Mathematics;

namespace R2Bandit.Methods.TwoArms;

/// <summary>
/// Closed forms for a whole row of the two martingales: the other arm's regret, and the chance that this arm is
/// better. The kernels fill in every row with fewer pulls by averaging. Densities go outwards from their peak and
/// chances are summed from their small end, so that tiny numbers keep their digits.
/// </summary>
internal static unsafe class TerminalPosterior
{
    /// <summary>Regrets are never under this, so that their squares are not subnormal.</summary>
    public const double Floor = 1e-150;

    /// <summary>A fixed Beta belief against each state of the second arm with the given pulls.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AgainstBeta(
        (double Alpha, double Beta) first, LatticeArm second, int pulls, double* regrets, double* chances)
    {
        var (a, b) = first;
        double mean = a / (a + b), count = second.Count(pulls), inverseCounts = 1 / (a + b) + 1 / count;
        int peak = (int)Math.Clamp(mean * count - second.Alpha, 0, pulls);
        double* overlaps = regrets;
        overlaps[peak] = Math.Exp(Overlap.Log(a, b, second.Alpha + peak, second.Beta + (pulls - peak)));
        double overlap = overlaps[peak];
        for (int wins = peak; wins < pulls; wins++)
        {
            double c = second.Alpha + wins, d = second.Beta + (pulls - wins - 1);
            overlaps[wins + 1] = overlap = overlap < Floor * Floor ? 0 : overlap * ((a + c) * d / ((b + d) * c));
        }

        overlap = overlaps[peak];
        for (int wins = peak - 1; wins >= 0; wins--)
        {
            double c = second.Alpha + wins, d = second.Beta + (pulls - wins - 1);
            overlaps[wins] = overlap = overlap < Floor * Floor ? 0 : overlap * ((b + d) * c / ((a + c) * d));
        }

        double chance = Overlap.Chance(a, b, second.Alpha + pulls, second.Beta, overlaps[pulls]);
        double totalBefore = a + b + second.Count(pulls - 1), meanStep = 1 / count;
        for (int wins = pulls; wins >= 0; wins--)
        {
            overlap = overlaps[wins];
            double regret = overlap * inverseCounts + chance * (mean - (second.Alpha + wins) * meanStep);
            regrets[wins] = regret > Floor ? regret : Floor;
            chances[wins] = chance > Floor ? chance : Floor;
            chance += overlap * (totalBefore / ((a + (second.Alpha + (wins - 1))) * (second.Beta + (pulls - wins))));
        }
    }

    /// <summary>Each state of an arm at its truncation against a known mean; wins are `step` doubles apart.</summary>
    [MethodImpl(Lanes.Hot)]
    public static void AgainstKnown(LatticeArm arm, double known, double* regrets, nint chanceOffset, nint step)
    {
        int pulls = arm.Depth;
        double* chances = regrets + chanceOffset;
        double count = arm.Count(pulls), chance = known <= 0 ? 1 : 0;
        if (known is > 0 and < 1)
        {
            FillKernels(arm, known, chances, step);
            chance = BetaTails.Upper(arm.Alpha, arm.Beta + pulls, known);
        }

        double regret = (arm.Mean(pulls, 0) - known) * chance + chances[0] / count;
        for (int wins = 0; wins <= pulls; wins++)
        {
            double rise = chances[wins * step] / (arm.Alpha + wins);
            regrets[wins * step] = Math.Max(regret, BoundaryKernel.Floor);
            chances[wins * step] = Math.Max(chance, BoundaryKernel.Floor);
            regret += (chance + rise) / count;
            chance += rise == 0 ? 0 : rise / (1 - known);
        }
    }

    /// <summary>x^α (1−x)^β / B(α, β) at each state, into zeroed memory.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void FillKernels(LatticeArm arm, double x, double* kernels, nint step)
    {
        int pulls = arm.Depth, peak = (int)Math.Clamp(x * arm.Count(pulls) - arm.Alpha, 0, pulls);
        double odds = x / (1 - x);
        double kernel = Math.Exp(Overlap.LogDensity(arm.Alpha + peak, arm.Beta + (pulls - peak), odds));
        kernels[peak * step] = kernel;
        for (int wins = peak; wins < pulls && kernel > BoundaryKernel.Floor; wins++)
            kernels[(wins + 1) * step] = kernel *= odds * (arm.Beta + (pulls - wins - 1)) / (arm.Alpha + wins);

        kernel = kernels[peak * step];
        for (int wins = peak - 1; wins >= 0 && kernel > BoundaryKernel.Floor; wins--)
            kernels[wins * step] = kernel *= (arm.Alpha + wins) / (odds * (arm.Beta + (pulls - wins - 1)));
    }
}
