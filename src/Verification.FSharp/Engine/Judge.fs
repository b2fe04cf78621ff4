/// Decides a claim in one case.
module internal R2Bandit.Verification.Judge

open System
open R2Bandit.Spec

type Tolerance =
    {
        /// The share of the larger side by which floats may differ.
        Allowed: float
        /// Smaller sides count as this large. It is for quantities that are differences of larger ones.
        Floor: float
        Reason: string
    }

/// A share of the larger side, however small that is.
let relative (allowed: float) (reason: string) : Tolerance =
    {
        Allowed = allowed
        Floor = 0.0
        Reason = reason
    }

/// A share of the larger side, or of 1 if that is more.
let absolute (allowed: float) (reason: string) : Tolerance =
    { relative allowed reason with
        Floor = 1.0
    }

let exactly: Tolerance = absolute 0.0 "none: exact fractions"

let rounding: Tolerance =
    absolute 1e-10 "1e-10: rounding, in log-gamma and quadrature above all"

/// An allocation is a small difference of values over a small gap, so it keeps fewer digits than they do.
let amplified: Tolerance =
    absolute 1e-7 "1e-7: rounding, divided by the gap between two means"

type Finding =
    | Undefined
    | Holds of error: float * exact: bool
    | Fails of problem: string * left: Real * right: Real

/// Says that the difference of the sides has, or has not, one of these signs.
let describe (holds: bool) (left: Real) (signs: Signs) (right: Real) : string =
    let relation =
        match signs with
        | Signs.Zero -> "equal to"
        | Signs.NotZero -> "different from"
        | Signs.NotPositive -> "at most"
        | Signs.NotNegative -> "at least"
        | Signs.Negative -> "below"
        | _ -> "above"

    let verb = if holds then "is" else "is not"
    $"the left side, %s{Display.full left}, %s{verb} %s{relation} the right side, %s{Display.full right}"

let private failure (left: Real) (relation: Relation) (right: Real) : Finding =
    Fails(describe false left (Sign.ofRelation relation) right, left, right)

/// By how much the left side misses its relation to the right: zero or less when it does not.
let private excess (left: Real) (relation: Relation) (right: Real) : Real =
    match relation with
    | _ when left = right -> 0R
    | Relation.AtMost -> left - right
    | Relation.AtLeast -> right - left
    | _ -> abs (left - right)

let scaled (floor: float) (left: Real) (right: Real) (excess: Real) : float =
    if excess <= 0R && not (Double.IsNaN(float excess)) then
        0.0
    else
        float excess / List.max [ floor; abs (float left); abs (float right) ]

let private isExact (left: Real) (right: Real) : bool =
    [ left; right ]
    |> List.forall (fun side -> Real.isExact side || Double.IsInfinity(float side))

let private compare (tolerance: Tolerance) (left: Real) (relation: Relation) (right: Real) : Finding =
    let miss, exact = excess left relation right, isExact left right

    match relation with
    | Relation.Unequal
    | Relation.Above when isTrue (Claim.Compare(left, relation, right)) -> Holds(0.0, exact)
    | Relation.Unequal
    | Relation.Above -> failure left relation right
    | _ when exact ->
        if miss <= 0R then
            Holds(0.0, true)
        else
            failure left relation right
    | _ when scaled tolerance.Floor left right miss <= tolerance.Allowed ->
        Holds(scaled tolerance.Floor left right miss, false)
    | _ -> failure left relation right

let private combine (first: Finding) (second: Finding) : Finding =
    match first, second with
    | Fails _, _
    | _, Undefined -> first
    | Holds(error, exact), Holds(otherError, otherExact) -> Holds(max error otherError, exact && otherExact)
    | _ -> second

let rec private isAllExact (claim: Claim) : bool =
    match claim with
    | Claim.Compare(left, _, right) -> isExact left right
    | Claim.All claims -> List.forall isAllExact claims
    | Claim.Provided(left, right)
    | Claim.Equivalent(left, right) -> isAllExact left && isAllExact right

/// A side that is NaN fails: a claim must name its conditions.
let rec judge (tolerance: Tolerance) (claim: Claim) : Finding =
    match claim with
    | Claim.Compare(left, relation, right) -> compare tolerance left relation right
    | Claim.All claims -> claims |> List.map (judge tolerance) |> List.fold combine Undefined
    | Claim.Provided(condition, conclusion) ->
        if isTrue condition then
            judge tolerance conclusion
        else
            Undefined
    | Claim.Equivalent _ when isTrue claim -> Holds(0.0, isAllExact claim)
    | Claim.Equivalent(left, right) ->
        Fails($"the left statement is %b{isTrue left}, but the right is %b{isTrue right}", Float nan, Float nan)
