using System.Runtime.InteropServices;
using R2Bandit.Beliefs;
using R2Bandit.Mathematics;
using R2Bandit.Policies;
using R2Bandit.Solvers;

namespace R2Bandit.Evaluators;

/// <summary>
/// The exact curve for any prior whose pulls show one of a few things. It follows the probability of every belief
/// that the policy reaches, one belief at a time. <see cref="ExactCurve"/> is its fast path for Beta arms.
/// </summary>
internal sealed class BeliefSweep(PlayPlan plan, double[]? truth, double? declare = null)
{
    private const int StatesPerTask = 256, TasksAtOnce = 64;

    // Tuned: the nanoseconds of one move to a later belief, and the work that shows how fast the beliefs multiply.
    private const double WorkPerMove = 150, WorkBeforeForecast = 5e8;

    private readonly JointBelief prior = plan.Prior;
    private readonly int horizon = plan.Options.Horizon!.Value, arms = plan.Prior.ArmCount;
    private readonly double[] pulls = new double[plan.Prior.ArmCount];
    private readonly (double Reward, double Chance)[][]? lawsAtTruth =
        truth is null ? null : Array.ConvertAll(truth, plan.Prior.Rewards.LawAt);

    private double reward, squaredReward;

    private bool ReadsPulls => plan.Policy.Has(PolicyTraits.ReadsPulls);

    private double BytesPerState => 150 + 16.0 * arms;

    public RegretCurve Compute(RunControl run)
    {
        var solved = Preparation.Of(plan, run.Quiet);
        var budget = new Budget(
            FormattableString.Invariant($"'{plan.Policy}' reaches too many beliefs in {horizon} rounds"),
            Limits.BeliefSweepWork, run);
        List<State> states = [new(new (long, double)[arms], prior.Key) { Chance = 1 }];
        double[] curve = new double[horizon];
        for (int round = 0; round < horizon; round++)
        {
            run.Checkpoint((double)round / horizon);
            budget.Advice = FormattableString.Invariant($" A horizon of {round} fits. To reach further, simulate.");
            var (before, spent) = (states.Count, budget.Spent);
            (states, double regret) = Play(states, round, solved.Allocator, budget, run);
            curve[round] = (round == 0 ? 0 : curve[round - 1]) + regret;

            // The beliefs grow like a power of the round, which is read off the last two. Subsets run out instead.
            double degree = Math.Log((double)states.Count / before) / Math.Log((round + 2.0) / (round + 1));
            degree = prior is ExactScenarioBelief && !ReadsPulls ? 0 : Math.Max(0, degree);
            double growth = Math.Pow(horizon / (round + 1.0), degree + 1) - 1;
            if (budget.Spent > WorkBeforeForecast && double.IsFinite(degree) && round + 1 < horizon)
                budget.Require(budget.Spent + (budget.Spent - spent) * (round + 1) * growth / (degree + 1), 0);
        }

        return new RegretCurve(plan.Policy, solved.Method)
        {
            CumulativeRegret = curve,
            ExpectedPulls = pulls,
            RewardMean = truth is null ? null : reward,
            RewardVariance = truth is null ? null : Math.Max(0, squaredReward - reward * reward),
            Conclusions = declare is { } level ? Conclude(states, level, run) : null,
        };
    }

    private Conclusions Conclude(List<State> states, double level, RunControl run)
    {
        var (tasks, layout) = (states.Chunk(16 * StatesPerTask).ToArray(), new EndingSums(arms, truth is not null));
        double[][] sums = [.. tasks.Select(_ => new double[layout.Count])];
        double[] means = truth is null ? [] : [.. Enumerable.Range(0, arms).Select(MeanReward)];
        run.For(tasks.Length, task =>
        {
            var ending = new Ending(prior, truth, level);
            foreach (var state in tasks[task])
                ending.Add(state.Seen, means, state.Chance, sums[task]);
        });
        foreach (double[] part in sums[1..])
            Series.AddScaled(sums[0], 1, part);
        for (int arm = 0; truth is not null && arm < arms; arm++)
        {
            if (!MayBeBiased(arm))
                (sums[0][layout.Pulled(arm)], sums[0][layout.Deviation(arm)]) = (pulls[arm], 0);
        }

        return layout.Conclude(sums[0]);
    }

    /// <summary>One round. Threads find the moves, which are added in a fixed order.</summary>
    private (List<State> Next, double Regret) Play(
        List<State> states, int round, IAllocator policy, Budget budget, RunControl run)
    {
        Dictionary<UInt128, State> next = [];
        double regret = 0;
        foreach (var part in states.Chunk(StatesPerTask * TasksAtOnce))
        {
            budget.Spend(part.Length * prior.Work);
            var tasks = part.Chunk(StatesPerTask).ToArray();
            var moves = new List<Move>[tasks.Length];
            run.For(tasks.Length, task => moves[task] = MovesFrom(tasks[task], round, policy));
            foreach (var move in moves.SelectMany(each => each))
            {
                double chance = move.From.Chance * move.Chance, earned = move.From.Reward * move.Chance;
                double paid = prior.Payoff(move.Arm) * move.Observed;
                (regret, pulls[move.Arm]) = (regret + chance * move.Regret, pulls[move.Arm] + chance);
                (reward, squaredReward) = (reward + chance * paid, squaredReward + (2 * earned + chance * paid) * paid);
                if (round + 1 == horizon && declare is null)
                    continue;
                var state = CollectionsMarshal.GetValueRefOrAddDefault(next, move.Key, out _) ??= move.Destination();
                (state.Chance, state.Reward) = (state.Chance + chance, state.Reward + earned + chance * paid);
            }

            budget.Spend(moves.Sum(each => each.Count) * WorkPerMove);
            budget.Require(0, (states.Count + next.Count) * BytesPerState);
        }

        return ([.. next.Values.Where(state => state.Chance > ForwardSweep.Unreached)], regret);
    }

    private List<Move> MovesFrom(State[] states, int round, IAllocator policy)
    {
        var now = new Situation(prior.Copy()) { Played = round, Rounds = horizon, StartsAtPrior = true };
        var (belief, rule, shares) = (now.Belief, IRuleSource.RuleOf(policy, arms), new double[arms]);
        List<Move> moves = [];
        foreach (var state in states)
        {
            belief.CopyFrom(prior);
            for (int arm = 0; arm < arms; arm++)
                belief.Observe(arm, state.Seen[arm].Pulls, state.Seen[arm].Total);
            rule(now, shares);
            for (int arm = 0; arm < arms; arm++)
            {
                if (shares[arm] > 0)
                    AddMoves(state, belief, arm, shares[arm], moves);
            }
        }

        return moves;
    }

    /// <summary>Equal beliefs are merged, unless the policy can tell the pulls that led to them apart.</summary>
    private void AddMoves(State state, JointBelief belief, int arm, double share, List<Move> moves)
    {
        double regret = truth is null
            ? belief.Summarize(PosteriorDetail.Regrets).Regrets[arm]
            : Enumerable.Range(0, arms).Max(MeanReward) - MeanReward(arm);
        bool stays = !ReadsPulls && belief.IsKnown(arm) && !(truth is not null && MayBeBiased(arm));
        var law = lawsAtTruth?[arm].Select(
            one => new Observation(one.Reward, one.Chance, stays ? 0 : belief.KeyAfter(arm, one.Reward)));
        var (made, total) = state.Seen[arm];
        foreach (var (observed, chance, later) in law ?? belief.Predict(arm))
        {
            var key = stays ? state.Key
                : !ReadsPulls ? later
                : state.Key - JointBelief.KeyOf(arm, (made, total))
                    + JointBelief.KeyOf(arm, (made + 1, total + observed));
            moves.Add(new(state, arm, observed, share * chance, regret, key));
        }
    }

    /// <summary>An average is biased only by noise that steers the policy. Then every pull is counted.</summary>
    private bool MayBeBiased(int arm) => prior is not ExactScenarioBelief && (ReadsPulls || !prior.IsKnown(arm));

    private double MeanReward(int arm) => prior.Payoff(arm) * truth![arm];

    /// <summary>A belief, by some pulls and totals that lead to it.</summary>
    private sealed class State((long Pulls, double Total)[] seen, UInt128 key)
    {
        public UInt128 Key => key;

        public (long Pulls, double Total)[] Seen => seen;

        public double Chance { get; set; }

        /// <summary>The reward so far, times the chance, summed over the ways here.</summary>
        public double Reward { get; set; }
    }

    /// <summary>One pull and what it shows, with its chance from the state and the key of where it leads.</summary>
    private readonly record struct Move(State From, int Arm, double Observed, double Chance, double Regret, UInt128 Key)
    {
        public State Destination()
        {
            (long Pulls, double Total)[] seen = [.. From.Seen];
            if (Key != From.Key)
                seen[Arm] = (seen[Arm].Pulls + 1, seen[Arm].Total + Observed);
            return new State(seen, Key);
        }
    }
}
