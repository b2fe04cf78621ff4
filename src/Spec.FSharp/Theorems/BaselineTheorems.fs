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
    let pulls, q = List.map fst history, ucb1 history |> PolicyNames.allocationOf "UCB"

    let indices =
        [ for count, total in history -> ucbIndex (List.sum pulls) count total ]
        |> writtenEach $"U_#"

    let fewest = List.reduce Real.min pulls

    Claim.All
        [
            dot q pulls === 0R |> provided (fewest === 0R)
            dot q indices === List.reduce Real.max indices |> provided (isPositive fewest)
        ]

/// The index is where Hoeffding's bound on the chance of a mean that high, exp(−2N(U − S/N)²), falls to t⁻⁴.
let internal ucbIndexMeetsHoeffding (rounds: Real) (pulls: Real) (totalReward: Real) : Claim =
    let bonus = ucbIndex rounds pulls totalReward - totalReward / pulls

    Claim.All [ bonus >== 0R; exp (-(2R * pulls * bonus ** 2R)) * rounds ** 4R === 1R ]
    |> provided (isPositive pulls)

/// No policy has less cumulative regret than the optimum for that horizon.
let optimumBeatsEveryPolicy (policy: Policy) (horizon: int) (prior: Belief) : Claim =
    leastRegret horizon prior <== cumulativeRegret policy horizon prior

/// Under discounting no mix beats the best single arm, so some optimal policy is deterministic.
let maximiserIsDeterministic (discount: Real) (value: ValueFunction) (belief: Belief) (q: Allocation) : Claim =
    dot q (pullValues discount value belief)
    <== discountedUpdate discount value belief

/// A plan's discounted reward at fixed true means, round by round: the policy for `depth` rounds, then greed for ever.
let rec private rewardAt
    (truth: Real list)
    (discount: Real)
    (policy: int -> Policy)
    (depth: int)
    (belief: Belief)
    : Real =
    let pull (k: int) =
        let later = posterior belief k >> rewardAt truth discount policy (depth - 1)
        truth[k] + discount * average [ 1R - truth[k]; truth[k] ] (Real.ofInt >> later)

    if depth = 0 then
        dot (greedy belief) truth / (1R - discount)
    else
        average (policy depth belief) pull

/// Equation 2: the expected sum of discounted rewards. The prior is finite.
let internal discountedReward (discount: Real) (policy: int -> Policy) (depth: int) (prior: Belief) : Real =
    if prior.IsUnspecified then
        series "∞" (discount ** symbol $"t" * symbol $"θ_(A_t)")
    else
        Learning.overScenarios (fun truth -> rewardAt truth discount policy depth prior) prior
    |> written $"D({PolicyNames.ofPolicy (policy depth) prior}; {prior})"

/// The discounted value is what its own maximiser earns, and no less than another policy earns. The prior is finite.
let internal valueIsGreatestReward (discount: Real) (depth: int) (other: Policy) (prior: Belief) : Claim =
    let earned (policy: int -> Policy) =
        discountedReward discount policy depth prior

    let maximiser (rounds: int) =
        pullValues discount (discountedValue discount (rounds - 1)) >> Simplex.highest

    let value = discountedValue discount depth prior
    Claim.All [ earned maximiser === value; earned (fun _ -> other) <== value ]

/// Gittins's theorem: pulling by the highest index attains the maximum in the discounted Bellman equation.
/// Rewards lie from 0 to 1, so stopping the learning at this depth costs at most γ^depth/(1 − γ).
let internal indexPolicyIsOptimal (policy: Policy) (discount: Real) (depth: int) (belief: Belief) : Claim =
    let value = discountedValue discount (depth - 1)

    dot (policy belief) (pullValues discount value belief)
    >== discountedUpdate discount value belief
        - discount ** Real.ofInt depth / (1R - discount)

/// An arm is worth pulling against a known λ exactly when its Gittins index is above λ.
let indexIsFairRetirement (discount: Real) (depth: int) (arm: Arm) (retirement: Real) : Claim =
    let belief = Independent [ arm; Known retirement ]

    let value =
        computed belief $"V({belief})" (fun () -> discountedValue discount depth belief)

    let index = computed belief $"index" (fun () -> gittinsIndex discount depth arm)

    Claim.Equivalent(exceeds value (retirement / (1R - discount)), exceeds index retirement)
