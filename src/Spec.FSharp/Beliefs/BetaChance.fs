/// P(A* = k) for Beta and known arms, where it needs no quadrature.
module internal R2Bandit.Spec.BetaChance

open MathNet.Numerics

/// Coefficients, from the constant term up.
type private Polynomial = Real array

let private times (left: Polynomial) (right: Polynomial) : Polynomial =
    Array.init (left.Length + right.Length - 1) (fun degree ->
        List.sum
            [
                for i in max 0 (degree - right.Length + 1) .. min degree (left.Length - 1) ->
                    left[i] * right[degree - i]
            ])

let private integral (polynomial: Polynomial) : Polynomial =
    Array.append [| 0R |] (polynomial |> Array.mapi (fun degree term -> term / Real.ofInt (degree + 1)))

let private at (x: Real) (polynomial: Polynomial) : Real =
    Array.foldBack (fun term rest -> term + x * rest) polynomial 0R

let private wholeDensity (arm: Arm) : Polynomial option =
    match arm with
    | Beta(Real.Whole a as alpha, (Real.Whole b as beta)) ->
        let leading =
            Array.append (Array.create (a - 1) 0R) [| 1R / Special.betaFunction alpha beta |]

        Some(List.replicate (b - 1) [| 1R; -1R |] |> List.fold times leading)
    | _ -> None

let private clamp (x: Real) : Real = Real.min 1R (Real.max 0R x)

/// Whole shapes make every density a polynomial. The limit keeps the fractions to a few hundred digits.
let isPolynomial (arms: Arm list) : bool =
    arms
    |> List.forall (fun arm ->
        match arm with
        | Beta(Real.Whole a, Real.Whole b) -> a + b <= 40
        | Known value -> value.IsExact || List.forall (fun (other: Arm) -> other.IsKnown) arms
        | _ -> false)

/// Integrates arm k's density times the others' distribution functions, exactly.
let byPolynomials (arms: Arm list) (k: int) : Real =
    let othersBelow =
        List.removeAt k arms
        |> List.choose wholeDensity
        |> List.map integral
        |> List.fold times [| 1R |]

    let floor = Arms.bestKnown arms |> Option.defaultValue 0R |> clamp

    match wholeDensity arms[k] with
    | Some density ->
        let best = integral (times density othersBelow)
        at 1R best - at floor best
    | None -> Arms.shareOfBestKnown arms (Arms.mean arms[k]) * at floor othersBelow

/// h, the overlap of Beta(a, b) and Beta(c, d).
let overlap (a: Real, b: Real) (c: Real, d: Real) : Real =
    Special.betaFunction (a + c) (b + d)
    / (Special.betaFunction a b * Special.betaFunction c d)

/// How much P(Beta(a, b) > Beta(c, d)) rises when one of the shapes [ a; b; c; d ] rises by 1.
let rise (shapes: Real list) (raised: int) : Real =
    let h = overlap (shapes[0], shapes[1]) (shapes[2], shapes[3])
    [ h; -h; -h; h ].[raised] / shapes[raised]

/// P(Beta(a, b) < Beta(c, d)). Raising a and d for ever takes it to zero, and each rise lowers it by a known
/// amount. The amounts are all positive, so a small chance keeps its digits.
let private chanceBelow (a: float) (b: float) (c: float) (d: float) : float =
    let rec descend (a: float) (d: float) (h: float) (sum: float) =
        let total = a + b + c + d
        let afterA = h * (a + c) * (a + b) / (total * a)
        let fall = h / a + afterA / d

        if fall <= 1e-18 * sum then
            sum
        else
            descend (a + 1.0) (d + 1.0) (afterA * (b + d) * (c + d) / ((total + 1.0) * d)) (sum + fall)

    let logBeta (x: float) (y: float) = SpecialFunctions.BetaLn(x, y)
    descend a d (exp (logBeta (a + c) (b + d) - logBeta a b - logBeta c d)) 0.0

/// P(θ > θ′) for two arms, in floats or of indeterminate shapes.
let above (arm: Arm) (other: Arm) : Real =
    let below (alpha: Real) (beta: Real) (x: Real) =
        Real.ofFloat (SpecialFunctions.BetaRegularized(float alpha, float beta, float (clamp x)))

    match arm, other with
    | Known value, Beta(alpha, beta) -> below alpha beta value
    | Beta(alpha, beta), Known value -> below beta alpha (1R - value)
    | Beta(Indeterminate x as a, b), Beta(c, d) -> x.Apply(Operation.BetaChance, [ a; b; c; d ])
    | Beta(c, d), Beta(a, b) ->
        let wins () =
            chanceBelow (float a) (float b) (float c) (float d)

        let loses () =
            chanceBelow (float c) (float d) (float a) (float b)

        // The smaller chance is the one to sum. It is usually the trailer's, but with skewed arms the leader's.
        if Arms.mean arm > Arms.mean other then
            match loses () with
            | rest when rest <= 0.5 -> 1.0 - rest
            | _ -> wins ()
        else
            match wins () with
            | chance when chance <= 0.5 -> chance
            | _ -> 1.0 - loses ()
        |> Real.ofFloat
    | _ -> invalidArg (nameof arm) $"{arm} and {other} are not a Beta arm with a Beta or known one."
