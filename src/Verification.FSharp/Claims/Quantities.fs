/// The quantities that a claim can name, each from the spec's own definition.
module internal R2Bandit.Verification.Quantities

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

let private ofEachArm: (string * (int -> Quantity)) list =
    [
        "mean", Quantity.Mean
        "var", Quantity.Variance
        "n", Quantity.Count
        "alpha", Quantity.Alpha
        "beta", Quantity.Beta
        "p", Quantity.Chance
        "info", Quantity.Information
        "regret", Quantity.Regret
    ]

/// The names for this many arms.
let names (arms: int) : (string * Quantity) list =
    [
        for stem, quantity in ofEachArm do
            for k in 1..arms do
                $"%s{stem}%d{k}", quantity (k - 1)
        if arms = 2 then
            "nu_ts", Quantity.ThompsonRegularizer
            "nu_ids", Quantity.IdsRegularizer
            "nu_r2", Quantity.R2Regularizer
            "p", Quantity.Chance 0
        "emax", Quantity.ExpectedMax
        "q_ts", Quantity.Chance 0
        "q_ids", Quantity.Share Player.Ids
        "q_r2", Quantity.Share Player.R2
        "V", Quantity.Value Player.R2
        "V_ts", Quantity.Value Player.Thompson
        "V_ids", Quantity.Value Player.Ids
    ]

let needsLattice (quantity: Quantity) : bool =
    match quantity with
    | Quantity.Share player -> Players.isGuided player
    | _ -> quantity.IsValue || quantity.IsR2Regularizer

/// Whether it is read from one arm's belief, with no need to know which arm is the best.
let isOfOneArm (quantity: Quantity) : bool =
    quantity.IsMean
    || quantity.IsVariance
    || quantity.IsCount
    || quantity.IsAlpha
    || quantity.IsBeta

/// The same quantity of another arm.
let renumber (change: int -> int) (quantity: Quantity) : Quantity =
    match quantity with
    | Quantity.Mean k -> Quantity.Mean(change k)
    | Quantity.Variance k -> Quantity.Variance(change k)
    | Quantity.Count k -> Quantity.Count(change k)
    | Quantity.Alpha k -> Quantity.Alpha(change k)
    | Quantity.Beta k -> Quantity.Beta(change k)
    | Quantity.Chance k -> Quantity.Chance(change k)
    | Quantity.Regret k -> Quantity.Regret(change k)
    | Quantity.Information k -> Quantity.Information(change k)
    | _ -> quantity

let existsIn (family: Family) (quantity: Quantity) : bool =
    match quantity with
    | Quantity.Count _ -> family <> Family.Finite
    | Quantity.Alpha _
    | Quantity.Beta _ -> family = Family.Beta || family = Family.Gamma
    | _ -> family <> Family.Finite || not (needsLattice quantity)

let familyOf (belief: Belief) : Family =
    match belief with
    | Independent arms when arms |> List.exists _.IsGaussian -> Family.Gaussian
    | Independent arms when arms |> List.exists _.IsGamma -> Family.Gamma
    | Independent _ -> Family.Beta
    | _ -> Family.Finite

/// The quantity, on fractions, floats or unknowns. It is not a number where the belief has no such thing.
let evaluate (valueOf: Player -> ValueFunction) (belief: Belief) (quantity: Quantity) : Real =
    let arm (k: int) = (Bridge.armsOf belief).[k]

    match quantity with
    | _ when not (existsIn (familyOf belief) quantity) -> Float nan
    | Quantity.Mean k -> (means belief).[k]
    | Quantity.Variance k -> (variances belief).[k]
    | Quantity.Count k -> Arms.count (arm k)
    | Quantity.Alpha k
    | Quantity.Beta k when (arm k).IsKnown -> Float nan
    | Quantity.Alpha k -> (Arms.parameters (arm k)).[0]
    | Quantity.Beta k -> (Arms.parameters (arm k)).[1]
    | Quantity.Chance k -> (probabilityBest belief).[k]
    | Quantity.Regret k -> (armRegrets belief).[k]
    | Quantity.Information k -> (Ids.information belief).[k]
    | Quantity.ExpectedMax -> expectedMax belief
    | Quantity.ThompsonRegularizer -> Thompson.biserialCovariance belief
    | Quantity.IdsRegularizer
    | Quantity.R2Regularizer when isTrue (gap belief === 0R) -> Float nan
    | Quantity.IdsRegularizer -> Ids.idsRegularizer belief
    | Quantity.R2Regularizer -> Bellman.regularizer (valueOf Player.R2) belief
    | Quantity.Share player -> (Players.policy valueOf player belief).[0]
    | Quantity.Value player -> valueOf player belief
