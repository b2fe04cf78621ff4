using System.Runtime.Intrinsics;
using R2Bandit.Mathematics;
using R2Bandit.Playing;
using R2Bandit.Solvers;

namespace R2Bandit.Evaluators;

/// <summary>Plays chunks of trials on one thread, eight trials at a time.</summary>
internal sealed class ChunkWorker(SimulationSetup setup, PlayPlan[] plans, SolvedPolicy[] solved, PullMeter meter)
{
    private const int RoundsBetweenClockReads = 16;
    private const int MillisecondsBetweenReports = 100;

    private readonly TrialGroup trials = new(setup.Prior, setup.TrueMeans, setup.Options.Seed);
    private readonly IPlayers[] players =
        [.. solved.Select((ready, at) => plans[at].Players.Create(ready.Allocator, meter.Cancellation))];

    private readonly double[][] sums = [.. solved.Select(_ => new double[setup.SumsPerPolicy])];
    private readonly Vector512<double>[] firstPolicyRegret =
        new Vector512<double>[solved.Length > 1 ? setup.Horizon : 0];

    private readonly LogHistogram[] regrets = [.. solved.Select(_ => new LogHistogram())];

    private readonly Ending? ending =
        setup.Options.Declare is { } level ? new(setup.Prior, setup.TrueMeans, level) : null;

    private readonly (long, double)[] seen = new (long, double)[setup.Arms.Length];
    private readonly double[] means = new double[setup.Arms.Length];

    private long unreportedPulls;
    private long nextReport;

    public void Play(int chunk, TrialSums[] totals)
    {
        for (int first = setup.FirstTrial(chunk); first < setup.FirstTrial(chunk + 1); first += RandomLanes.Count)
        {
            trials.Draw(first, setup.Options.Trials);
            for (int policy = 0; policy < players.Length; policy++)
                PlayGroup(policy);
        }

        for (int policy = 0; policy < players.Length; policy++)
        {
            totals[policy].Add(sums[policy]);
            Array.Clear(sums[policy]);
        }
    }

    /// <summary>Hands over each trial's regret, after the last chunk.</summary>
    public void Finish(TrialSums[] totals)
    {
        for (int policy = 0; policy < players.Length; policy++)
            totals[policy].Add(regrets[policy]);
    }

    [MethodImpl(Lanes.Hot)]
    private void PlayGroup(int policy)
    {
        var player = players[policy];
        var regret = Vector512<double>.Zero;
        player.Start(trials.PlayerKeys, trials.Count);
        for (int round = 0; round < setup.Horizon; round++)
        {
            var arms = player.Choose();
            var rewards = trials.Pull(arms, ref regret);
            player.Observe(arms, rewards);
            if (ending is not null)
                trials.Tally(arms, rewards);
            Record(policy, round, regret);
            unreportedPulls += trials.Count;
            if (round % RoundsBetweenClockReads == 0)
                Checkpoint();
        }

        for (int lane = 0; lane < trials.Count; lane++)
            regrets[policy].Add(regret[lane]);
        for (int lane = 0; ending is not null && lane < trials.Count; lane++)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            trials.WriteEnd(lane, seen, means);
            ending.Add(seen, means, 1, sums[policy].AsSpan(setup.FirstEndingSum));
        }

        sums[policy][^1] += trials.CountWrongArms();
        trials.Rewind(sums[policy].AsSpan(RoundSums.Count * setup.Horizon));
    }

    [MethodImpl(Lanes.Inline)]
    private void Record(int policy, int round, Vector512<double> regret)
    {
        var record = sums[policy].AsSpan(RoundSums.Count * round, RoundSums.Count);
        record[RoundSums.Regret] += Vector512.Sum(regret);
        record[RoundSums.RegretSquared] += Vector512.Sum(regret * regret);
        if (policy > 0)
        {
            var difference = regret - firstPolicyRegret[round];
            record[RoundSums.Difference] += Vector512.Sum(difference);
            record[RoundSums.DifferenceSquared] += Vector512.Sum(difference * difference);
        }
        else if (players.Length > 1)
        {
            firstPolicyRegret[round] = regret;
        }
    }

    private void Checkpoint()
    {
        meter.Cancellation.ThrowIfCancellationRequested();
        if (Environment.TickCount64 < nextReport)
            return;
        meter.Add(unreportedPulls);
        (unreportedPulls, nextReport) = (0, Environment.TickCount64 + MillisecondsBetweenReports);
    }
}
