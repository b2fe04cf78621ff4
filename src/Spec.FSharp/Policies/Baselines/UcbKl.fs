/// KL-UCB. Like UCB1, it sees rewards alone.
module internal R2Bandit.Spec.UcbKl

let private weighedLog (x: float) (y: float) : float =
    if x = 0.0 then 0.0 else x * log (x / y)

/// The Kullback–Leibler divergence from rewards with the mean x to rewards with the mean y, for an arm's family.
let divergence (arm: Arm) (x: float) (y: float) : float =
    match arm with
    | Gaussian(_, _, noise) -> (x - y) ** 2.0 / (2.0 * float noise)
    | Gamma _ -> weighedLog x y + y - x
    | _ when y > 1.0 -> infinity
    | _ -> weighedLog x y + weighedLog (1.0 - x) (1.0 - y)

/// The highest x with pulls · KL(average, x) ≤ log t. An arm that was never pulled comes first.
let index (kl: float -> float -> float) (rounds: Real) (pulls: Real) (totalReward: Real) : Real =
    if pulls = 0R then
        Real.infinity
    else
        let average = float (totalReward / pulls)

        Bisection.highestWhere (fun x -> float pulls * kl average x <= log (float rounds)) average (average + 1e9)
        |> Real.ofFloat

/// From each arm's divergence, and its number of pulls and total reward.
let klUcb (divergences: (float -> float -> float) list) (history: (Real * Real) list) : Allocation =
    let rounds = List.sumBy fst history

    Simplex.highest (List.map2 (fun kl (pulls, total) -> index kl rounds pulls total) divergences history)
