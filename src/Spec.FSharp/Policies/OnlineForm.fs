/// Section 4: a two-armed policy as the minimiser of (E max θ − x)² + ν x over the expected reward x.
module R2Bandit.Spec.OnlineForm

open R2Bandit.Spec.Beliefs

/// Squared regret now, plus a price ν on greed.
let onlineObjective (belief: Belief) (nu: Real) (x: Real) : Real =
    (expectedMax belief - x) ** 2R + nu * x |> written $"L({x}; {nu})"

/// The objective is a parabola. This is its lowest point, moved if need be to lie between the two means.
let internal clippedVertex (belief: Belief) (nu: Real) : Real =
    let m = means belief
    let lowest, highest = Real.min m[0] m[1], Real.max m[0] m[1]
    Real.min (Real.max (expectedMax belief - nu / 2R) lowest) highest

/// The minimiser of the online objective among the rewards that can be had, which lie between the two means.
let onlineMinimizer (belief: Belief) (nu: Real) : Real =
    if isSymbolic belief then
        binder "argmin" "x" (onlineObjective belief nu (symbol $"x"))
    else
        clippedVertex belief nu
    |> written $"x⋆({nu})"

/// The policy that a regularizer defines. Equal means leave x no choice, and are split evenly.
let regularized (regularizer: Belief -> Real) (belief: Belief) : Allocation =
    let m, d = means belief, armRegrets belief

    // Arm k's weight is (x* − m_other)/(m_k − m_other), written in regrets so that a tiny weight survives.
    let weight (k: int) =
        Real.min (Real.positivePart ((d[1 - k] - regularizer belief / 2R) / (m[k] - m[1 - k]))) 1R

    List.init 2 (fun k -> cases (m[0] === m[1]) (1R / 2R) (weight k))
    |> PolicyNames.allocationOf "ν"
