/// An expression's samples on a patch of nearby beliefs, and what may hide between them.
/// Every operation is monotone on either side of zero. So a peak, kink or step can hide between two samples only where
/// an argument changes sign or turns back. There the argument is widened to its neighbours, as in interval arithmetic.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Patch

open R2Bandit.Spec

/// A patch is one belief, or a grid with this many along the reward of each pull that is being integrated.
[<Literal>]
let Side = 17

/// For each sample at which the values change sign or turn back, its distance from its neighbours. Elsewhere zero.
let exposure (values: float array) : float array =
    let rec along (stride: int) (index: int) =
        if stride >= values.Length then
            0.0
        else
            let place, own = index / stride % Side, values[index]
            let before = if place > 0 then values[index - stride] else own
            let after = if place < Side - 1 then values[index + stride] else own
            let crosses = (before > 0.0) <> (own > 0.0) || (after > 0.0) <> (own > 0.0)
            let step = max (abs (before - own)) (abs (after - own))

            let reach =
                if place > 0 && place < Side - 1 then
                    if crosses || (before <= own) = (after <= own) then
                        step
                    else
                        0.0
                else
                    // At an end, a parabola turns before the next sample only if it then moves fifteen times as far.
                    let inward = if place = 0 then stride else -stride
                    let further = abs (values[index + 2 * inward] - values[index + inward]) / 10.0
                    if crosses || further > step then max step further else 0.0

            max reach (along (stride * Side) index)

    Array.init values.Length (along 1)

let private valuesOf (samples: Estimate array) : float array = samples |> Array.map (_.Value >> float)

/// Widens the exposed samples, but for those whose value and reach leave the operation gentle.
let private widened (isGentle: float -> float -> bool) (samples: Estimate array) : Estimate array =
    if samples.Length = 1 then
        samples
    else
        (samples, exposure (valuesOf samples))
        ||> Array.map2 (fun sample reach ->
            if reach = 0.0 || isGentle (float sample.Value) reach then
                sample
            else
                Estimate.widen reach sample)

let private isClearOfZero (times: float) (value: float) (reach: float) : bool = abs value > times * reach

let private isShort (_: float) (reach: float) : bool = reach <= 1.0

let unary (operation: Unary) (operands: Estimate array) : Estimate array =
    match operation with
    | Unary.Negative -> operands
    | Unary.Abs
    | Unary.Sign -> widened (isClearOfZero 1.0) operands
    | Unary.Sqrt
    | Unary.Log -> widened (isClearOfZero 2.0) operands
    | Unary.Exp
    | Unary.NormalCdf
    | Unary.NormalDensity -> widened isShort operands
    |> Array.map (Estimate.unary operation)

let private power (roots: Estimate array) (exponents: Estimate array) : Estimate array * Estimate array =
    let largest (measure: float -> float) (samples: Estimate array) =
        valuesOf samples |> Array.map (measure >> abs) |> Array.max

    match exponents[0].Value with
    | Real.Whole whole when 0 <= whole && whole <= 4 && exponents |> Array.forall ((=) exponents[0]) -> roots, exponents
    | _ ->
        let steepness = largest (abs >> log) roots

        widened (isClearOfZero (max 2.0 (largest id exponents))) roots,
        widened (fun _ reach -> reach * steepness <= 1.0) exponents

let binary (operation: Binary) (left: Estimate array) (right: Estimate array) : Estimate array =
    let combined = Array.map2 (Estimate.binary operation)

    match operation with
    | _ when left.Length = 1 -> combined left right
    | Binary.Divide -> combined left (widened (isClearOfZero 2.0) right)
    | Binary.Power -> power left right ||> combined
    | Binary.Min
    | Binary.Max ->
        let leads = Array.map2 (-) (valuesOf left) (valuesOf right)

        (combined left right, leads, exposure leads)
        |||> Array.map3 (fun result lead reach ->
            if reach = 0.0 || isClearOfZero 1.0 lead reach then
                result
            else
                Estimate.widen reach result)
    | _ -> combined left right

/// A quantity that depends on which arm is the best changes fastest where two arms tie, over about a standard
/// deviation of their gap. Samples that are too far apart to follow that have no value, so that the patch is split.
let ofContest (quantity: Quantity) (beliefs: Belief array) (samples: Estimate array) : Estimate array =
    let standardGap (k: int, j: int) (belief: Belief) =
        let arms = Bridge.armsOf belief
        let spread = sqrt (float (Arms.variance arms[k] + Arms.variance arms[j]))

        if spread > 0.0 then
            float (Arms.mean arms[k] - Arms.mean arms[j]) / spread
        else
            0.0

    // A share jumps at a tie, and the regularizers of IDS and R2 have a pole there.
    let guard (sample: Estimate) (reach: float) =
        if reach = 0.0 then
            sample
        elif quantity.IsShare then
            Estimate.widen 1.0 sample
        elif reach <= 1.0 && not (quantity.IsIdsRegularizer || quantity.IsR2Regularizer) then
            sample
        else
            Estimate.undefined

    if samples.Length = 1 then
        samples
    else
        [
            for k in 1 .. Beliefs.armCount beliefs[0] - 1 do
                for j in 0 .. k - 1 -> k, j
        ]
        |> List.map (fun pair -> exposure (Array.map (standardGap pair) beliefs))
        |> List.fold (Array.map2 guard) samples
