using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace R2Bandit;

/// <summary>Plays blocks of trials on one thread, eight trials at a time.</summary>
internal sealed class BlockWorker(SimulationPlan plan, SolvedPolicy[] solved, PullMeter meter)
{
    private const int RoundsBetweenClockReads = 16;
    private const int MillisecondsBetweenReports = 100;

    private readonly TrialGroup trials = new(plan);
    private readonly IPlayers[] players =
        [.. plan.Policies.Zip(solved, (policy, ready) => Casting.Players(plan, policy, ready, meter.Cancellation))];

    private readonly double[][] sums = [.. solved.Select(_ => new double[plan.SumsPerPolicy])];
    private readonly Vector512<double>[] firstPolicyRegret =
        new Vector512<double>[solved.Length > 1 ? plan.Horizon : 0];

    private long unreportedPulls;
    private long nextReport;

    public void Play(int block, Tally[] tallies)
    {
        for (int first = plan.FirstTrial(block); first < plan.FirstTrial(block + 1); first += RandomLanes.Count)
        {
            trials.Draw(first);
            for (int policy = 0; policy < players.Length; policy++)
                PlayGroup(policy);
        }

        for (int policy = 0; policy < players.Length; policy++)
        {
            tallies[policy].Add(sums[policy]);
            Array.Clear(sums[policy]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void PlayGroup(int policy)
    {
        var player = players[policy];
        var regret = Vector512<double>.Zero;
        player.Start(trials.PlayerKeys, trials.Count);
        for (int round = 0; round < plan.Horizon; round++)
        {
            var arms = player.Choose();
            player.Observe(arms, trials.Pull(arms, ref regret));
            Record(policy, round, regret);
            unreportedPulls += trials.Count;
            if (round % RoundsBetweenClockReads == 0)
                Checkpoint();
        }

        trials.Rewind(sums[policy].AsSpan(RoundSums.Count * plan.Horizon));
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
