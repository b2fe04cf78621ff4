/// Top-two Thompson Sampling.
module internal R2Bandit.Spec.TopTwo

open R2Bandit.Spec.Beliefs

/// A leader j is drawn by P(best), and pulled with weight B. Otherwise a challenger is drawn in the same way from the
/// other arms. It is defined where no arm is surely the best.
let topTwo (weight: Real) (belief: Belief) : Allocation =
    let p = probabilityBest belief

    let asChallenger (k: int) =
        eachArm belief (fun j -> if j = k then 0R else p[j] / List.sum (List.removeAt j p))
        |> List.sum

    eachArm belief (fun k -> p[k] * (weight + (1R - weight) * asChallenger k))
