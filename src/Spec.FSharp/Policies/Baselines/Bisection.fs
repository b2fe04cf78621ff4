/// The search behind an upper confidence bound.
module internal R2Bandit.Spec.Bisection

/// The highest x from low to high at which a condition holds, given that it holds up to some point and not beyond.
let highestWhere (holds: float -> bool) (low: float) (high: float) : float =
    let halve (below: float, above: float) (_: int) =
        let middle = (below + above) / 2.0
        if holds middle then middle, above else below, middle

    List.fold halve (low, high) [ 1..100 ] |> fst
