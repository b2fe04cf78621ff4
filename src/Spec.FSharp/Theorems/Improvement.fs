/// Section 6: policy evaluation and policy improvement.
module R2Bandit.Spec.Improvement

/// A policy's value is its cost now plus its expected value afterwards.
let solvesEvaluationEquation (power: Real) (solved: Solved) (belief: Belief) : Claim =
    solved.Value belief
    === Bellman.lookAhead power solved.Value belief (solved.Policy belief)

/// One step: with a policy's future values F, the improved allocation costs no more than the policy's own q.
let internal stepLowersCost (future: Real list) (belief: Belief) (q: Allocation) : Claim =
    let cost = (Simplex.penalised 2R future belief).Objective
    cost (Bellman.minimizerGiven 2R future belief) <== cost q

/// Each step of improvement lowers the value or keeps it, and none goes below the optimum.
let improvementIsMonotone (lattice: Lattice) (policy: Policy) (belief: Belief) : Claim =
    let start = Truncated.evaluate lattice policy
    let once = Truncated.improve lattice start

    [ start; once; Truncated.improve lattice once; Truncated.optimal lattice ]
    |> List.map _.Value(belief)
    |> List.pairwise
    |> List.map (fun (before, after) -> before >== after)
    |> Claim.All
