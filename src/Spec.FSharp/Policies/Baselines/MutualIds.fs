/// Information-Directed Sampling with information measured by entropy.
module internal R2Bandit.Spec.MutualIds

open R2Bandit.Spec.Beliefs

/// The entropy of which arm is the best.
let entropy (belief: Belief) : Real =
    probabilityBest belief
    |> List.sumBy (fun p -> if p > 0R then -p * log p else 0R)

/// The mutual information of each arm's reward and the best arm: the entropy that a pull is expected to remove.
let information (belief: Belief) : Real list =
    eachArm belief (fun k -> Real.positivePart (entropy belief - afterPull entropy belief k))

/// The allocation with the least squared regret for each unit of that information.
let mutualIds (belief: Belief) : Allocation =
    Simplex.argmin (Simplex.ratio 2R (information belief) belief)
