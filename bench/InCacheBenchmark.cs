using R2Bandit.Methods;
using R2Bandit.Methods.TwoArms;
using R2Bandit.Policies;
using R2Bandit.Runtime;

namespace R2Bandit.Benchmarks;

/// <summary>The two-armed lattice against its own inner loop on data that never leaves the cache.</summary>
internal sealed class InCacheBenchmark : IBenchmark
{
    public string Name => "in-cache";

    public void Run(Bench bench)
    {
        double processSeconds = Bench.Tool("solve 2xbeta:1,1 --truncation 400 --policy r2", runs: 5).Seconds;
        var arm = LatticeArm.Of(Belief.FromBeta(1, 1), 400);
        var problem = new LatticeProblem(arm, arm, Stages: 1, Power: 2, TabulatedRounds: 0);
        double states = 0;
        double seconds =
            Bench.Seconds(() => states = Wavefront.Sweep(problem, StageKind.R2, null, new()).VisitedStates);
        double limit = InCacheRate() * Environment.ProcessorCount;
        double all = Math.Pow((arm.Depth + 1.0) * (arm.Depth + 2) / 2, 2);
        Bench.Report("states visited at 400", $"{states:0.00e0} of {all:0.00e0}");
        Bench.Report("the inner loop in cache, times the cores", $"{limit:0.0e0} states a second");
        Bench.Report("the sweep's share of that limit", $"{states / seconds / limit:P0}");
        Bench.Report("the whole process's share", $"{states / processSeconds / limit:P0}");
    }

    private static unsafe double InCacheRate()
    {
        const int Rows = 8, Length = 200, Repeats = 200_000;
        int stride = LatticeProblem.StrideFor(Length);
        using var arena = new Arena(stride);
        var work = new PlaneWork
        {
            Won = arena.Allocate(Rows * stride),
            Lost = arena.Allocate(Rows * stride),
            TopValues = arena.Allocate(stride),
            TopRegrets = arena.Allocate(stride),
            Regrets = arena.Allocate(stride),
            Rows = Rows,
            Stride = stride,
            TopLength = Length + 1,
            Mean1 = 0.5,
            Count1 = Length,
            Alpha2 = 1,
            TopCount2 = Length + 2,
        };
        new Span<double>(work.TopRegrets, stride).Fill(0.01);
        var kernels = Kernels.For(StageKind.R2, 2, Lanes.Widest);
        return (double)Rows * Length * Repeats / Bench.Seconds(() =>
        {
            for (int repeat = 0; repeat < Repeats; repeat++)
                kernels.Plane(work, stage: 0, KernelOutput.Values);
        });
    }
}
