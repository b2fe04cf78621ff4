/// R2 and improvement steps for any number of independent arms, from the benefits of each pair alone.
/// It is an approximation, and is not in the paper.
module internal R2Bandit.Spec.Pairwise

open R2Bandit.Spec.Beliefs

let private label (k: int) (j: int) : string = $"%d{k + 1}%d{j + 1}"

/// The belief about arms k and j, with no others.
let alone (belief: Belief) (k: int) (j: int) : Belief =
    match belief with
    | Independent arms -> Independent [ arms[k]; arms[j] ]
    | Unspecified(name, _) -> Unspecified($"%s{name}_%s{label k j}", 2)
    | Finite _ -> invalidArg (nameof belief) $"Pairs need independent arms, not '{belief}'."

/// How far a higher θ_k goes with arm j's not being the best: −Cov(θ_k, 1{A* = j}).
let rivalry (belief: Belief) (k: int) (j: int) : Real =
    (means belief).[k] * (probabilityBest belief).[j] - (partialMeans belief j).[k]
    |> written $"C_{label k j}({belief})"

/// How much of the pair's rivalry the other arms leave. It is the chance that they all lie below a tie of k and j.
let weight (belief: Belief) (k: int) (j: int) : Real =
    Simplex.perUnit (rivalry belief k j) (rivalry (alone belief k j) 0 1)
    |> written $"w_{label k j}"

/// Each arm's benefit: the weighted sum of its benefits against each rival alone. A known arm has none.
let benefits (ofPair: Belief -> Real list) (belief: Belief) : Real list =
    let against (k: int) (j: int) =
        if j = k || isKnown belief k then
            0R
        else
            weight belief k j * (ofPair (alone belief k j)).[0]

    eachArm belief (against >> eachArm belief >> List.sum) |> writtenEach $"D_#"

/// R2 has the least r(q)^p / q·B, so it needs only the direction of its benefits.
let optimal (power: Real) (direction: Real list) (belief: Belief) : Allocation =
    Simplex.argmin (Simplex.ratio power direction belief) |> writtenEach $"q_#"

/// So does an improvement step: a policy's own allocation q has q·B = r(q)^p, which sets their scale.
let improved (power: Real) (direction: Real list) (belief: Belief) (q: Allocation) : Allocation =
    let scale = Regret.regret belief q ** power / dot q direction
    Bellman.minimizerGiven power [ for benefit in direction -> -(scale * benefit) ] belief

/// A weight is a chance, and is the same from either arm's side.
let weightIsChance (belief: Belief) (k: int) (j: int) : Claim =
    let w = weight belief k j
    Claim.All [ 0R <== w; w <== 1R; w === weight belief j k ]
