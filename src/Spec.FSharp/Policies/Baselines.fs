/// The policies that the paper compares with: greedy, UCB1, and the optimum for a known horizon.
module R2Bandit.Spec.Baselines

open R2Bandit.Spec.Beliefs

/// Pulls the arm with the highest posterior mean.
let greedy (belief: Belief) : Allocation =
    Simplex.highest (means belief) |> PolicyNames.allocationOf "greedy"

/// An arm's upper confidence bound after t rounds in all. An arm that was never pulled comes first.
let ucbIndex (rounds: Real) (pulls: Real) (totalReward: Real) : Real =
    cases (pulls === 0R) Real.infinity (totalReward / pulls + sqrt (2R * log rounds / pulls))
    |> written $"U"

/// UCB1, from each arm's number of pulls and total reward.
let ucb1 (history: (Real * Real) list) : Allocation =
    let rounds = List.sumBy fst history
    Simplex.highest [ for pulls, totalReward in history -> ucbIndex rounds pulls totalReward ]

/// UCB1 as a policy for Beta or Gamma arms, whose history is what the belief has gained since the prior.
let ucb1Since (prior: Belief) (belief: Belief) : Allocation =
    let whole (gain: Real) = Real.ofInt (int (round (float gain)))

    let history (before: Arm) (now: Arm) =
        match before, now with
        | Beta(a, b), Beta(alpha, beta) -> whole (alpha + beta - a - b), whole (alpha - a)
        | Gamma(a, b), Gamma(shape, rate) -> whole (rate - b), whole (shape - a)
        | _ -> invalidArg (nameof belief) $"Only a Beta or Gamma arm records its history, not {now}. Use ucb1."

    match prior, belief with
    | Independent before, Independent now -> ucb1 (List.map2 history before now)
    | _ -> invalidArg (nameof belief) $"Only Beta and Gamma arms record their history, not '{belief}'. Use ucb1."

/// For each arm, the regret of pulling it now and having the regret-to-go W afterwards.
let horizonCosts (later: ValueFunction) (belief: Belief) : Real list =
    armRegrets belief
    |> List.mapi (fun k regret -> regret + afterPull later belief k)
    |> writtenEach $"C_#"

/// The finite-horizon Bellman equation: the least regret with one more round to go than `later` has.
let horizonUpdate (later: ValueFunction) (belief: Belief) : Real =
    horizonCosts later belief |> List.reduce Real.min |> written $"W_T({belief})"

let private leastRegrets () : int -> ValueFunction =
    Regret.overRounds (fun _ -> horizonUpdate)

/// The least cumulative regret that any policy has over a known horizon.
let leastRegret (horizon: int) (prior: Belief) : Real =
    computed prior $"W_T({prior})" (fun () -> leastRegrets () horizon prior)

let private optimalSchedule () : int -> Policy =
    let least = leastRegrets ()
    fun rounds belief -> horizonCosts (least (rounds - 1)) belief |> List.map (~-) |> Simplex.highest

/// The allocation that attains the least regret when this many rounds remain.
let horizonOptimal (rounds: int) (belief: Belief) : Allocation = optimalSchedule () rounds belief

/// The cumulative regret of that optimum after each of its rounds.
let horizonOptimalCurve (horizon: int) (prior: Belief) : Real list =
    let schedule = optimalSchedule ()

    let regretOfFirst (played: int) =
        let step (left: int) (later: ValueFunction) (belief: Belief) =
            Regret.regretToGo later belief (schedule (left + horizon - played) belief)

        Regret.overRounds step played prior

    List.map regretOfFirst [ 1..horizon ]
