/// What greedy, UCB1, the known-horizon optimum and the Gittins index each achieve.
module R2Bandit.Spec.BaselineTheorems

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Baselines
open R2Bandit.Spec.Discounted

/// No allocation has less regret in the next round than the greedy one.
let greedyHasLeastRegret (belief: Belief) (q: Allocation) : Claim =
    regret belief (greedy belief) <== regret belief q

/// UCB1 tries each arm once, and from then on pulls only arms with the highest index.
let ucb1FollowsIndex (history: (Real * Real) list) : Claim =
    let pulls, q = List.map fst history, ucb1 history |> writtenEach $"q^UCB_#"

    let indices =
        [ for count, total in history -> ucbIndex (List.sum pulls) count total ]
        |> writtenEach $"U_#"

    let fewest = List.reduce Real.min pulls

    Claim.All
        [
            dot q pulls === 0R |> provided (fewest === 0R)
            dot q indices === List.reduce Real.max indices |> provided (isPositive fewest)
        ]

/// No policy has less cumulative regret than the optimum for that horizon.
let optimumBeatsEveryPolicy (policy: Policy) (horizon: int) (prior: Belief) : Claim =
    leastRegret horizon prior <== cumulativeRegret policy horizon prior

/// Under discounting no mix beats the best single arm, so some optimal policy is deterministic.
let maximiserIsDeterministic (discount: Real) (value: ValueFunction) (belief: Belief) (q: Allocation) : Claim =
    dot q (pullValues discount value belief)
    <== discountedUpdate discount value belief

/// An arm is worth pulling against a known λ exactly when its Gittins index is above λ.
let indexIsFairRetirement (discount: Real) (depth: int) (arm: Arm) (retirement: Real) : Claim =
    let belief = Independent [ arm; Known retirement ]

    let value =
        computed belief $"V({belief})" (fun () -> discountedValue discount depth belief)

    let index = computed belief $"index" (fun () -> gittinsIndex discount depth arm)

    Claim.Equivalent(exceeds value (retirement / (1R - discount)), exceeds index retirement)
