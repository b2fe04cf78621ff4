using R2Bandit.Methods;
using R2Bandit.Solvers;

namespace R2Bandit.Evaluators;

/// <summary>Prepares the policies, and hands chunks of trials to threads as they fall idle.</summary>
internal static class ChunkScheduler
{
    public static TrialSums[] Play(
        SimulationSetup setup, PlayPlan[] plans, int firstChunk, int endChunk, RunControl run)
    {
        // Where policies have to be solved first, that fills the first half of the progress.
        bool solves = plans.Any(plan => plan.Policy.NeedsSolving && plan.Chosen != PlayMethod.ClosedForm);
        var solving = solves ? run.Step(0, 2) : run.Quiet;
        SolvedPolicy[] solved = [.. plans.Select((plan, at) => Preparation.Of(plan, solving.Step(at, plans.Length)))];
        return Play(setup, plans, solved, firstChunk, endChunk, solves ? run.Step(1, 2) : run);
    }

    private static TrialSums[] Play(
        SimulationSetup setup, PlayPlan[] plans, SolvedPolicy[] solved, int firstChunk, int endChunk, RunControl run)
    {
        TrialSums[] totals = [.. solved.Select(policy => new TrialSums(setup, policy.Method, policy.Truncation))];
        double pulls =
            (double)(setup.FirstTrial(endChunk) - setup.FirstTrial(firstChunk)) * setup.Horizon * solved.Length;

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var meter = new PullMeter(pulls, run with { Cancellation = stop.Token });
        int taken = firstChunk - 1;
        // Each worker has its own sums and players, and large ones leave room for fewer workers.
        double room = Math.Max(1, run.MemoryLimit / 4.0 / setup.WorkerBytes(plans));
        run.For((int)Math.Min(room, Math.Min(run.Threads, endChunk - firstChunk)), _ =>
        {
            try
            {
                var worker = new ChunkWorker(setup, plans, solved, meter);
                while (Interlocked.Increment(ref taken) is int chunk && chunk < endChunk)
                    worker.Play(chunk, totals);
                worker.Finish(totals);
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
        return totals;
    }
}
