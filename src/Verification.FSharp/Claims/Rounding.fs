/// How far off the spec's floats may be. Each allowance shrinks with its quantity, so a far tail is still decided.
module internal R2Bandit.Verification.Rounding

open R2Bandit.Spec
open R2Bandit.Spec.Beliefs

/// The powers of ten between which the shapes must lie for the spec to find which arm is the best. Quadrature, which
/// three or more arms need, has a narrower range than the closed forms for two.
let trustedShapes (family: Family) (arms: int) : int * int =
    if family = Family.Gamma then -3, 5
    elif arms = 2 then -6, 7
    else -4, 5

let private shapesOf (arm: Arm) : float list =
    match arm with
    | Beta(alpha, beta) -> [ float alpha; float beta ]
    | Gamma(shape, _) -> [ float shape ]
    | _ -> []

/// The relative error that log-gamma's rounding leaves in a chance, for shapes with this sum.
let ofLogGamma (total: float) : float = 4e-15 * total * log (total + 150.0)

/// The relative error of a chance.
/// Tuned: "true claims survive the hardest search" in the tests guards this and the allowances built on it.
let private accuracy (belief: Belief) : float =
    let arms = Bridge.armsOf belief

    // Two exact means have an exact gap. Otherwise it loses digits where the means are large beside the spreads.
    let ofGaps =
        match arms |> List.filter _.IsGaussian with
        | [] -> 0.0
        | _ when arms.Length = 2 && List.forall Real.isExact (means belief) -> 0.0
        | unknown ->
            let spreads = [ for arm in unknown -> sqrt (float (Arms.variance arm)) ]

            let spread =
                if arms.Length = 2 then
                    List.max spreads
                else
                    List.min spreads

            4e-14 * List.max [ for mean in means belief -> abs (float mean) ] / spread

    let shapes = List.collect shapesOf arms

    // These pairs need an incomplete Beta or Gamma function, which finds a small shape's tail as 1 less the rest.
    let ofComplement =
        if arms.Length = 2 && not (List.forall (fun (arm: Arm) -> arm.IsBeta) arms) then
            1.0 / List.fold min 1.0 shapes
        else
            1.0

    1e-10 + ofComplement * (1e-13 + ofLogGamma (List.sum shapes)) + ofGaps

/// The relative rounding error of a value. With a tiny shape, a regret is a small difference of partial means.
let ofValue (belief: Belief) : float =
    match belief with
    | Independent arms -> 2e-11 + 1e-13 / List.fold min 1.0 (List.collect shapesOf arms)
    | _ -> 2e-11

/// Whether the spec's floats can say which arm is the best.
let isTrusted (belief: Belief) : bool =
    match belief with
    | Independent arms ->
        let low, high = trustedShapes (Quantities.familyOf belief) arms.Length

        // A pull may take a shape a little past the end of the range.
        let isModerate (arm: Arm) =
            shapesOf arm
            |> List.forall (fun shape -> shape >= 0.999 * 10.0 ** low && shape <= 2.0 * 10.0 ** high)
            && (arm.IsKnown || abs (log10 (float (Arms.variance arm))) <= 70.0)
            && abs (float (Arms.mean arm)) <= 1e70

        List.forall isModerate arms && accuracy belief < 1e-3
    | _ -> true

/// The size of the terms from which partial means are added up.
let private scale (belief: Belief) : float =
    float (List.sumBy abs (means belief) + sqrt (List.sum (variances belief)))

/// Two arms have closed forms, whose error is a share of the chance until that underflows. More need quadrature,
/// whose error is not.
let private errorOf (belief: Belief) (chance: Real) : float =
    accuracy belief * (if armCount belief = 2 then float chance + 1e-290 else 10.0)

/// For two arms, the error of a partial mean where arm k is the best. A skewed arm's can be far above its mean times
/// the chance.
let private ofPartialMeans (belief: Belief) (k: int) : float =
    scale belief * errorOf belief (probabilityBest belief).[k]
    + accuracy belief * float (List.sumBy abs (partialMeans belief k))

/// For two arms, the error of the difference of a mean given either best arm, times the root of both chances.
let private ofContrast (belief: Belief) : float =
    let roots = [ for chance in probabilityBest belief -> sqrt (float chance + 1e-290) ]

    ofPartialMeans belief 0 / roots[0] * roots[1]
    + ofPartialMeans belief 1 / roots[1] * roots[0]

let private valuesOf (estimates: Estimate list) : Real list = estimates |> List.map _.Value

/// The most that a result moves as each input moves by its own allowance, added over the inputs.
let private drift (result: Real list -> Real) (inputs: Estimate list) : float =
    let centres = valuesOf inputs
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

/// Below this a regret's square is about to underflow.
let private faintest = 1e-120

/// Whether two means differ, but by so little that the spec's floats, or the library's, take them for tied.
let private hasNearTie (belief: Belief) : bool =
    List.allPairs (means belief) (means belief)
    |> List.exists (fun (one, other) -> one < other && float (other - one) <= 2e-12 * float (abs one))

/// A share of 0 or 1 that no rounding could move is exact, although floats chose it.
let private share (allowance: float) (value: Real) : Estimate =
    if allowance = 0.0 && value.IsExact then
        Estimate.exact value
    else
        Estimate.within allowance (Float(float value))

/// A regularizer is a positive part, and so exactly 0 where the leader clearly has the lower cost.
let private leaderCostsLess (belief: Belief) (costs: Estimate list) : bool =
    float (Real.sign (gap belief) * (costs[1].Value - costs[0].Value)) > List.sumBy _.Radius costs

let private ofOneArm (belief: Belief) (quantity: Quantity) (value: Real) : Estimate =
    match value with
    | Exact _ -> Estimate.exact value
    | _ when quantity.IsCount && value = Real.infinity -> Estimate.infinite
    | _ -> Estimate.within (1e-14 * (if quantity.IsMean then scale belief else abs (float value))) value

/// Two arms whose laws are symmetric about the same mean are equally likely to be the best.
let private isEvenPair (belief: Belief) : bool =
    let isSymmetric (arm: Arm) =
        match arm with
        | Beta(alpha, beta) -> alpha = beta
        | _ -> not arm.IsGamma

    match belief with
    | Independent([ _; _ ] as arms) -> (gap belief).IsExact && gap belief = 0R && List.forall isSymmetric arms
    | _ -> false

let private noValues (_: Player) : ValueFunction = fun _ -> Float nan

let rec private radius (belief: Belief) (quantity: Quantity) (value: float) : float =
    let each (named: int -> Quantity) =
        eachArm belief (named >> estimate belief)

    let ofIds (result: Simplex.Problem -> Real) =
        if
            hasNearTie belief
            || armRegrets belief |> List.exists (fun regret -> float regret < faintest)
        then
            infinity
        else
            each Quantity.Regret @ each Quantity.Information
            |> drift (reposed (fun gains -> Simplex.ratio 2R gains belief) Simplex.perUnit >> result)

    match quantity with
    | Quantity.Chance _ when armCount belief = 2 -> errorOf belief (List.min (probabilityBest belief))
    | Quantity.Chance _ -> errorOf belief 1R
    | Quantity.Regret k when armCount belief = 2 -> ofPartialMeans belief (1 - k)
    | Quantity.ThompsonRegularizer ->
        4.0
        * ofContrast belief
        * sqrt (float (List.min (probabilityBest belief)) + 1e-290)
    | Quantity.Information _ when armCount belief > 2 -> 10.0 * scale belief ** 2.0 * errorOf belief 1R
    | Quantity.Information _ ->
        // It is p(1 − p) times the square of a difference of two conditional means.
        let slip = ofContrast belief
        accuracy belief * value + 4.0 * slip * (sqrt value + slip)
    | Quantity.Share _ -> ofIds (Simplex.argmin >> List.head)
    | Quantity.IdsRegularizer ->
        let ratio = float (Ids.informationRatio belief)

        value * ofIds Simplex.minimum / ratio
        + ratio * List.sumBy _.Radius (each Quantity.Information)
          / abs (float (gap belief))
    | _ -> scale belief * errorOf belief 1R

/// Bounds from the arm's contests with each rival alone, whose closed forms keep their digits in a far tail. The
/// contests are positively associated, so the chance of winning all is at least the product of the chances.
and private byPairs (belief: Belief) (quantity: Quantity) : (float * float) option =
    let contests (k: int) (named: int -> Quantity) =
        [
            for j in List.except [ k ] (eachArm belief id) do
                let pair = estimate (Pairwise.alone belief k j) (named 0)
                max 0.0 (float pair.Value - pair.Radius), float pair.Value + pair.Radius
        ]
        |> List.unzip

    match quantity with
    | Quantity.Chance k ->
        let lows, highs = contests k Quantity.Chance
        Some(List.reduce (*) lows, List.reduce min highs)
    | Quantity.Regret k ->
        let lows, highs = contests k Quantity.Regret
        Some(List.reduce max lows, List.sum highs)
    | Quantity.Information k -> Some(0.0, float (variances belief).[k])
    | _ -> None

and private inFloats (belief: Belief) (quantity: Quantity) (value: Real) : Estimate =
    let centre = float value
    let allowance = radius belief quantity centre

    let isInTail =
        armCount belief > 2
        && (centre < 1e6 * allowance || quantity.IsChance && 1.0 - centre < 1e6 * allowance)

    match (if isInTail then byPairs belief quantity else None) with
    | Some(low, high) when high - low < allowance ->
        let inside = min high (max low centre)
        Estimate.within (max (high - inside) (inside - low) + 1e-15 * high) (Float inside)
    | _ when quantity.IsShare -> share allowance value
    | _ -> Estimate.within allowance (Float centre)

/// A quantity of one round, with its allowance, which is zero for a fraction.
and estimate (belief: Belief) (quantity: Quantity) : Estimate =
    let evaluate () =
        Quantities.evaluate noValues belief quantity

    // Where a chance has underflowed, the spec's sums are empty, and so an exact 0 that is not the true value.
    let isFromFractions () =
        List.forall Real.isExact (probabilityBest belief @ armRegrets belief)

    let hasNoTension () =
        leaderCostsLess belief [ for k in [ 1; 0 ] -> estimate belief (Quantity.Information k) ]

    match quantity with
    | _ when Quantities.isOfOneArm quantity -> ofOneArm belief quantity (evaluate ())
    | Quantity.Share Player.Greedy ->
        let isClear = List.forall Real.isExact (means belief) || not (hasNearTie belief)
        share (if isClear then 0.0 else 1.0) (evaluate ())
    | Quantity.Chance _ when isEvenPair belief -> Estimate.exact (1R / 2R)
    | _ when not (isTrusted belief) -> Estimate.undefined
    | _ ->
        match evaluate () with
        | Exact _ as value when isFromFractions () -> Estimate.exact value
        | value when not (Real.isFinite value) -> Estimate.undefined
        | _ when quantity.IsIdsRegularizer && hasNoTension () -> Estimate.exact 0R
        | value -> inFloats belief quantity value

/// The first arm's share in the minimiser of r² plus these future values.
let guidedShare (belief: Belief) (futures: Estimate list) : Estimate =
    let regrets = eachArm belief (Quantity.Regret >> estimate belief)

    let minimizer =
        reposed (fun costs -> Simplex.penalised 2R costs belief) (+)
        >> Simplex.argmin
        >> List.head

    if List.forall Estimate.isDefined (regrets @ futures) && not (hasNearTie belief) then
        (Bellman.minimizerGiven 2R (valuesOf futures) belief).Head
        |> share (drift minimizer (regrets @ futures))
    else
        Estimate.undefined

/// The regularizer of that minimiser.
let guidedRegularizer (belief: Belief) (futures: Estimate list) : Estimate =
    if isTrue (gap belief === 0R) || not (List.forall Estimate.isDefined futures) then
        Estimate.undefined
    elif leaderCostsLess belief futures then
        Estimate.exact 0R
    else
        Bellman.regularizerGiven (valuesOf futures) belief
        |> Estimate.within (List.sumBy _.Radius futures / abs (float (gap belief)))
