/// Proposition 6: the benefits B = V − F of two arms determine the optimal policy without V.
/// The claims take the benefits as a function of the belief.
module R2Bandit.Spec.Benefit

open R2Bandit.Spec.Beliefs

let private laterBenefit (benefits: Belief -> Real list) (belief: Belief) (k: int) : Real =
    afterPull (benefits >> List.item k) belief (1 - k)

let private problem (difference: Real) (belief: Belief) : Simplex.Problem =
    Simplex.penalised 2R [ difference; 0R ] belief

/// Backward recursion, part 1: the order of two pulls does not matter.
let pullsCommute (benefits: Belief -> Real list) (belief: Belief) : Claim =
    let now = benefits belief

    now[0] - laterBenefit benefits belief 0
    === now[1] - laterBenefit benefits belief 1

/// Backward recursion, part 2: the Bellman equation, less the second arm's future value.
let solvesRecursion (benefits: Belief -> Real list) (belief: Belief) : Claim =
    let now = benefits belief
    now[1] === Simplex.minimum (problem (now[1] - now[0]) belief)

/// The two boundaries, where the second arm is known: it has no benefit, and the first arm's is in closed form.
let meetsBoundary (benefits: Belief -> Real list) (belief: Belief) : Claim =
    let now = benefits belief
    Claim.All [ now[1] === 0R; now[0] === OneArmed.benefit belief ]

/// The benefits that a value function has on the truncated lattice.
let ofValue (lattice: Lattice) (value: ValueFunction) : Belief -> Real list =
    Truncated.truncate lattice >> Bellman.benefits value

/// The paper's scheme for two arms: impose the boundaries, then carry the benefits inward.
let byRecursion (truncation: int) : Belief -> Real list =
    let truncate = Truncated.truncate (Truncated.at truncation)

    let solve (later: Belief -> Real list) (belief: Belief) =
        match isKnown belief 0, isKnown belief 1 with
        | true, true -> [ 0R; 0R ]
        | false, true -> [ OneArmed.benefit belief; 0R ]
        | true, false -> [ 0R; Simplex.minimum (Simplex.ratio 2R [ 0R; 1R ] belief) ]
        | false, false ->
            let difference =
                laterBenefit (truncate >> later) belief 1
                - laterBenefit (truncate >> later) belief 0

            let second = Simplex.minimum (problem difference belief)
            [ second - difference; second ]

    truncate >> memoised solve

/// The policy that the benefits give.
let policyOf (benefits: Belief -> Real list) (belief: Belief) : Allocation =
    let now = benefits belief

    Simplex.argmin (problem (now[1] - now[0]) belief)
    |> PolicyNames.allocationOf "B"

/// The recursion on the benefits and the recursion on V choose alike.
let givesOptimalPolicy (benefits: Belief -> Real list) (optimal: ValueFunction) (belief: Belief) : Claim =
    allEqual (policyOf benefits belief) (Bellman.minimizer 2R optimal belief)

/// The same belief, with the arms in the opposite order.
let internal swap (belief: Belief) : Belief =
    match belief with
    | Independent arms -> Independent(List.rev arms)
    | Finite scenarios ->
        Finite
            [
                for each in scenarios ->
                    { each with
                        Means = List.rev each.Means
                    }
            ]
    | Unspecified _ -> belief

/// The labels of the arms do not matter, so the second arm's benefit is the first arm's at the swapped belief.
let isSymmetric (value: ValueFunction) (first: Arm) (second: Arm) : Claim =
    value (Independent [ first; second ]) === value (Independent [ second; first ])
