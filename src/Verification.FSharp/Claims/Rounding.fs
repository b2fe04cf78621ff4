/// How far off the spec's floats may be. Each allowance shrinks with its quantity, so a far tail is still decided.
module internal R2Bandit.Verification.Rounding

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

/// The relative error of a chance. Log-gamma's rounding grows with a Beta arm's count.
/// Tuned: "true claims survive the hardest search" in the tests guards this and the allowances built on it.
let private accuracy (belief: Belief) : float =
    1e-10
    + 2e-14
      * (Bridge.armsOf belief |> List.filter _.IsBeta |> List.sumBy (Arms.count >> float))

/// The size of the terms from which partial means are added up.
let private scale (belief: Belief) : float =
    float (List.sumBy abs (means belief) + sqrt (List.sum (variances belief)))

/// Two arms have closed forms, whose error is a share of the chance. More need quadrature, whose error is not.
let private share (belief: Belief) (chance: Real) : float =
    accuracy belief * (if armCount belief = 2 then float chance else 10.0)

let private doubt (belief: Belief) : float =
    share belief (List.min (probabilityBest belief))

/// The most that a result moves as each input moves by its own allowance, added over the inputs.
let private drift (result: Real list -> Real) (inputs: Estimate list) : float =
    let centres = inputs |> List.map _.Value
    let centre = result centres

    let moved (index: int) (input: Estimate) =
        [ -input.Radius; input.Radius ]
        |> List.map (fun step -> result (List.updateAt index (Real.positivePart (input.Value + Float step)) centres))
        |> List.map (fun other -> abs (float (other - centre)))
        |> List.reduce max

    List.sum (List.mapi moved inputs)

/// A minimisation, as a function of each arm's regret and then each arm's cost or gain.
let private reposed
    (problem: Real list -> Simplex.Problem)
    (objective: Real -> Real -> Real)
    (inputs: Real list)
    : Simplex.Problem =
    let regrets, others = List.splitAt (inputs.Length / 2) inputs

    { problem others with
        Regrets = regrets
        Objective = fun q -> objective (dot q regrets ** 2R) (dot q others)
    }

/// The relative error of a value on a lattice, whose counts are at most a hundred.
let private valueAccuracy = 2e-11

let private futures (valueOf: Player -> ValueFunction) (belief: Belief) : Estimate list =
    Bellman.futureValues (valueOf Player.R2) belief
    |> List.map (fun future -> Estimate.within (valueAccuracy * float future) future)

/// Below this a regret's square is about to underflow.
let private faintest = 1e-120

let rec private radius (valueOf: Player -> ValueFunction) (belief: Belief) (quantity: Quantity) (value: float) : float =
    let each (named: int -> Quantity) =
        eachArm belief (named >> estimate valueOf belief)

    let ofIds (result: Simplex.Problem -> Real) =
        if armRegrets belief |> List.exists (fun regret -> float regret < faintest) then
            infinity
        else
            each Quantity.Regret @ each Quantity.Information
            |> drift (reposed (fun gains -> Simplex.ratio 2R gains belief) Simplex.perUnit >> result)

    match quantity with
    | Quantity.Chance _ when armCount belief = 2 -> doubt belief
    | Quantity.Chance _ -> share belief 1R
    | Quantity.Regret k -> scale belief * share belief (probabilityBest belief).[(k + 1) % 2]
    | Quantity.ExpectedMax -> scale belief * share belief 1R
    | Quantity.ThompsonRegularizer -> 4.0 * scale belief * doubt belief
    | Quantity.Information _ when armCount belief > 2 -> 10.0 * scale belief ** 2.0 * share belief 1R
    | Quantity.Information _ ->
        // It is p(1 − p) times the square of a difference of two conditional means.
        let slip = scale belief * sqrt (accuracy belief) * sqrt (doubt belief)
        accuracy belief * value + 4.0 * slip * (sqrt value + slip)
    | Quantity.Share Player.Ids -> ofIds (Simplex.argmin >> List.head)
    | Quantity.IdsRegularizer ->
        let ratio = float (Ids.informationRatio belief)

        value * ofIds Simplex.minimum / ratio
        + ratio * List.sumBy _.Radius (each Quantity.Information)
          / abs (float (gap belief))
    | Quantity.Share _ ->
        each Quantity.Regret @ futures valueOf belief
        |> drift (
            reposed (fun costs -> Simplex.penalised 2R costs belief) (+)
            >> Simplex.argmin
            >> List.head
        )
    | Quantity.R2Regularizer -> List.sumBy _.Radius (futures valueOf belief) / abs (float (gap belief))
    | Quantity.Value _ -> valueAccuracy * value
    | Quantity.Mean _ -> 1e-14 * scale belief
    | _ -> 1e-14 * abs value

/// The quantity with its allowance, which is zero for a fraction.
and estimate (valueOf: Player -> ValueFunction) (belief: Belief) (quantity: Quantity) : Estimate =
    let isEvenGaussianPair () =
        Quantities.familyOf belief = Family.Gaussian
        && armCount belief = 2
        && (gap belief).IsExact
        && gap belief = 0R

    // Where a chance has underflowed, the spec's sums are empty, and so an exact 0 that is not the true value.
    let isFromFractions () =
        Quantities.isOfOneArm quantity
        || not (Quantities.needsLattice quantity)
           && List.forall Real.isExact (probabilityBest belief)

    // A regularizer is a positive part, and so exactly 0 where the leader clearly has the lower cost.
    let leaderCostsLess (costs: Estimate list) =
        float (Real.sign (gap belief) * (costs[1].Value - costs[0].Value)) > List.sumBy _.Radius costs

    let hasNoTension () =
        match quantity with
        | Quantity.R2Regularizer -> leaderCostsLess (futures valueOf belief)
        | Quantity.IdsRegularizer ->
            leaderCostsLess [ for k in [ 1; 0 ] -> estimate valueOf belief (Quantity.Information k) ]
        | _ -> false

    match Quantities.evaluate valueOf belief quantity with
    | _ when quantity.IsChance && isEvenGaussianPair () -> Estimate.exact (1R / 2R)
    | Exact _ as value when isFromFractions () -> Estimate.exact value
    | value when not (Real.isFinite value) -> Estimate.undefined
    | _ when hasNoTension () -> Estimate.exact 0R
    | value ->
        match radius valueOf belief quantity (float value) with
        // A share of 0 or 1 that no rounding could move is exact, although floats chose it.
        | 0.0 when value.IsExact && quantity.IsShare -> Estimate.exact value
        | allowance -> Estimate.within allowance (Float(float value))
