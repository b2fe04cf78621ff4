/// ε-greedy.
module internal R2Bandit.Spec.GreedyEpsilon

/// The even split with weight ε, and greedy otherwise.
let epsilon (weight: Real) (belief: Belief) : Allocation =
    List.map2 (fun even greedy -> weight * even + (1R - weight) * greedy) (Even.even belief) (Baselines.greedy belief)
