/// The paper's seven numbered results, each whole. The same claim is checked on cases and proved on unknowns.
module internal R2Bandit.Spec.Statements

open R2Bandit.Spec.Beliefs
open R2Bandit.Spec.OnlineForm
open R2Bandit.Spec.Thompson

/// Thompson Sampling's expected reward is the one minimiser of the online objective: any other x does worse.
let theorem1 (regularizer: Belief -> Real) (belief: Belief) (x: Real) : Claim =
    let nu, reward = regularizer belief, Regret.expectedReward belief (thompson belief)

    Claim.All
        [
            reward === onlineMinimizer belief nu
            exceeds (onlineObjective belief nu x) (onlineObjective belief nu reward)
            |> provided (x =/= reward)
        ]

/// One bound holds the squared regret of any number of rounds, and cumulative regret is at most √(bound · T).
let proposition1 (bound: Real) (totals: Bounds.Totals) : Claim =
    Claim.All [ totals.Squared <== bound; totals.Regret ** 2R <== bound * totals.Rounds ]

/// A rate on the side of 1/2 that 1 − λ is of 0.
let trapRate (lambda: Real) : Real =
    (1R + (1R - lambda) / (1R + abs (1R - lambda))) / 2R |> written $"θ_2"

/// The first arm's mean is 0 or 1 with even chances, and the second is known.
let twoPointTrap (lambda: Real) : Belief =
    Finite
        [
            for first in [ 0R; 1R ] ->
                {
                    Probability = 1R / 2R
                    Means = [ first; trapRate lambda ]
                }
        ]

/// At this prior the scaled policy pulls only the second arm, whose rewards leave the belief as it is. So it commits
/// to that arm for good, although the first may be the better.
let proposition2 (lambda: Real) (prior: Belief) : Claim =
    let regularizer (belief: Belief) = lambda * biserialCovariance belief

    let weights (belief: Belief) =
        match belief with
        | Finite scenarios -> List.map _.Probability scenarios
        | _ -> invalidArg (nameof prior) $"The prior must be finite, not '{prior}'."

    Claim.All
        [
            onlineMinimizer prior (regularizer prior) === (means prior).[1]
            allEqual (regularized regularizer prior) [ 0R; 1R ]
            for _, reward in rewards prior 1 do
                allEqual (weights (posterior prior 1 reward)) (weights prior)
            isPositive (probabilityBest prior).[0]
        ]
    |> provided (lambda =/= 1R)

/// The covariance is zero if the sign has no variance. Otherwise their ratio is the average loss.
let proposition3 (covariance: Belief -> Real) (belief: Belief) : Claim =
    match Covariance.signVariance belief with
    | uncertainty when uncertainty = 0R -> covariance belief === 0R
    | uncertainty -> covariance belief / uncertainty === Covariance.averageLoss belief

/// Against a known arm, and with R2's future values, the closed form is the one minimiser of the Bellman equation's
/// right side: any other allocation q costs more.
let proposition4 (share: Belief -> Real) (belief: Belief) (future: Real list) (q: Allocation) : Claim =
    if gap belief = 0R then
        Claim.All []
    else
        let cost, closedForm = (Simplex.penalised 2R future belief).Objective, share belief

        Claim.All
            [
                (Bellman.minimizerGiven 2R future belief).[0] === closedForm
                exceeds (cost q) (cost [ closedForm; 1R - closedForm ])
                |> provided (q[0] =/= closedForm)
            ]

/// The numbers that round to −0.276.
let nearThreshold: Real * Real =
    Real.fraction -2765 10000, Real.fraction -2755 10000

/// For a Gaussian arm against a known 0, with R2's future values: that arm gets every pull exactly when μ/σ is at least
/// the root, which is about −0.276.
let proposition5 (root: Real) (belief: Belief) (future: Real list) : Claim =
    let ratio = (means belief).[0] / sqrt (variances belief).[0]

    Claim.All
        [
            Claim.Equivalent((Bellman.minimizerGiven 2R future belief).[0] === 1R, ratio >== root)
            OneArmed.phaseFunction root === 0R
            exceeds root (fst nearThreshold)
            exceeds (snd nearThreshold) root
        ]

/// The rest of Proposition 5: the function increases, so it has no other root.
let proposition5Increases (f: Real -> Real) (x: Real) (y: Real) : Claim =
    exceeds (f y) (f x) |> provided (exceeds y x)

/// The paper's V′, the benefit of the first arm.
let firstBenefit (value: ValueFunction) (belief: Belief) : Real = value belief - afterPull value belief 0

/// Both parts of the backward recursion. As in the paper, the second arm's benefit is V′ with the arms swapped.
let proposition6 (benefit: Belief -> Real) (belief: Belief) : Claim =
    let benefits (at: Belief) =
        [ benefit at; benefit (Benefit.swap at) ]

    Claim.All
        [
            Benefit.pullsCommute benefits belief
            Benefit.solvesRecursion benefits belief
        ]

/// The boundary where the first arm is known.
let proposition6FirstKnown (benefit: Belief -> Real) (belief: Belief) : Claim = benefit belief === 0R

/// The boundary where the second arm is known, so that its future value is V: the benefit is the least r(q)²/q1, and
/// so no more than that of any q.
let proposition6SecondKnown (belief: Belief) (future: Real list) (q: Allocation) : Claim =
    let benefit = future[1] - future[0]

    Claim.All
        [
            benefit === OneArmed.benefit belief
            benefit * q[0] <== Regret.regret belief q ** 2R
        ]
