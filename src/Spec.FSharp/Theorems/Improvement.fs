/// Section 6: policy evaluation and policy improvement.
module R2Bandit.Spec.Improvement

open R2Bandit.Spec.Beliefs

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

    [
        computed belief $"V^Q" (fun () -> start.Value belief)
        computed belief $"V^(Q+1)" (fun () -> once.Value belief)
        computed belief $"V^(Q+2)" (fun () -> (Truncated.improve lattice once).Value belief)
        computed belief $"V^R2" (fun () -> (Truncated.optimal lattice).Value belief)
    ]
    |> List.pairwise
    |> List.map (fun (before, after) -> after <== before)
    |> Claim.All
