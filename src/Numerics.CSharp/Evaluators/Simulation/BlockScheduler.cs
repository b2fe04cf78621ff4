namespace R2Bandit;

/// <summary>Prepares the policies, and hands blocks of trials to threads as they fall idle.</summary>
internal static class BlockScheduler
{
    public static Tally[] Play(SimulationPlan plan, int firstBlock, int endBlock, RunControl run)
    {
        // Where policies have to be solved first, that fills the first half of the progress.
        bool solves = !OneUnknownAllocator.Suits(plan.Arms)
            && plan.Policies.Any(policy => policy.Allocator is null || policy.Improvements > 0);
        var solved = Prepare(plan, solves ? run.Step(0, 2) : run with { Progress = null });
        return Play(plan, solved, firstBlock, endBlock, solves ? run.Step(1, 2) : run);
    }

    private static Tally[] Play(
        SimulationPlan plan, SolvedPolicy[] solved, int firstBlock, int endBlock, RunControl run)
    {
        Tally[] tallies = [.. solved.Select(policy => new Tally(plan, policy.Method, policy.Truncation))];
        double pulls = (double)(plan.FirstTrial(endBlock) - plan.FirstTrial(firstBlock)) * plan.Horizon * solved.Length;

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var meter = new PullMeter(pulls, run with { Cancellation = stop.Token });
        int taken = firstBlock - 1;
        run.For(Workers(plan, Math.Min(run.Threads, endBlock - firstBlock)), _ =>
        {
            try
            {
                var worker = new BlockWorker(plan, solved, meter);
                while (Interlocked.Increment(ref taken) is int block && block < endBlock)
                    worker.Play(block, tallies);
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                // The cause is the caller's request, raised below, or another worker's failure.
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        });
        run.Checkpoint(1);
        return tallies;
    }

    private static SolvedPolicy[] Prepare(SimulationPlan plan, RunControl run)
    {
        var options = plan.Options.Solving with { Horizon = plan.Horizon };
        return [.. plan.Policies.Select(Solve)];

        SolvedPolicy Solve(Policy policy, int index) =>
            BatchPlanner.Prepare(plan.Arms, policy, plan.Options.Batch, options, run.Step(index, plan.Policies.Length));
    }

    /// <summary>Each worker has its own curves and IDS grids, and large ones leave room for fewer workers.</summary>
    private static int Workers(SimulationPlan plan, int wanted)
    {
        const double gridBytesPerArm = 64_000;
        double perPolicy = sizeof(double) * plan.SumsPerPolicy + gridBytesPerArm * RandomLanes.Count * plan.Arms.Length;
        double bytes = perPolicy * plan.Policies.Length + sizeof(double) * RandomLanes.Count * plan.Horizon;
        return (int)Math.Min(wanted, Math.Max(1, MemoryBudget.Bytes / 2 / bytes));
    }
}
