namespace R2Bandit.Methods.TwoArms;

/// <summary>An upper estimate of a sweep's memory, quick at any size.</summary>
internal static class LatticeSize
{
    private const int Samples = 32;

    /// <summary>Tuned: a window is about 16 standard deviations wide, and a reward's is about 0.4 on average.</summary>
    private const double WindowWidth = 6.6;

    /// <summary>Tuned, and rounded up: how much deeper into the tails each further power reaches.</summary>
    private const double DepthPerPower = 0.25;

    public static double Bytes(LatticeProblem problem, int threads)
    {
        var (depth1, depth2) = ((double)problem.First.Depth, (double)problem.Second.Depth);
        double side = problem.TileSide, row = depth2 + 3 * Lanes.Most;
        double boundaries = 2 * (BoundaryKernel.Martingales + problem.Stages) * (depth1 + 2) * row;
        double working = Math.Min(threads, 1 + Math.Min(depth1, depth2) / side)
            * problem.Stages * side * ((side + 1) * row + 2 * depth1 * RowLength(problem, depth1, depth2));
        double front = 0;
        for (int sample = 1; sample < Samples; sample++)
            front = Math.Max(front, Front(problem, (depth1 + depth2) * sample / Samples));
        return sizeof(double) * (boundaries + working + problem.Stages * front)
            + AllocationTable.Bytes(problem);
    }

    /// <summary>The values on a staircase of tile edges: two blocks of rows for each pull along the diagonal.</summary>
    private static double Front(LatticeProblem problem, double totalPulls)
    {
        double least = Math.Max(0, totalPulls - problem.Second.Depth);
        double most = Math.Min(problem.First.Depth, problem.IsSymmetric ? totalPulls / 2 : totalPulls);
        double sum = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            double pulls1 = least + (most - least) * (sample + 0.5) / Samples;
            sum += (pulls1 + 1) * RowLength(problem, pulls1, totalPulls - pulls1);
        }

        return 2 * (most - least) * sum / Samples;
    }

    private static double RowLength(LatticeProblem problem, double pulls1, double pulls2)
    {
        double count1 = problem.First.Count(0) + pulls1, count2 = problem.Second.Count(0) + pulls2;
        double depth = 1 + DepthPerPower * (problem.Power - 2);
        double window = WindowWidth * count2 * Math.Sqrt(depth * (1 / count1 + 1 / count2)) + problem.TileSide;
        return Math.Min(pulls2 + 1, problem.SkipsFarStates ? window : double.PositiveInfinity);
    }
}
