/// The special functions of the Gaussian and Beta laws.
module R2Bandit.Spec.Special

open MathNet.Numerics

/// The standard normal density φ.
let normalDensity (z: Real) : Real =
    Real.Apply(Operation.NormalDensity, "φ({0})", (fun x -> exp (-x * x / 2.0) / Constants.Sqrt2Pi), z)

/// The standard normal distribution function Φ.
let normalCdf (z: Real) : Real =
    Real.Apply(Operation.NormalCdf, "Φ({0})", (fun x -> SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2.0), z)

let private factorial (n: int) : Real =
    Real.ofBigInt (Seq.fold (*) 1I (seq { 1I .. bigint n }))

/// Euler's Beta function B(a, b), exact for whole arguments below 1000.
let betaFunction (a: Real) (b: Real) : Real =
    match a, b with
    | Real.Whole m, Real.Whole n -> factorial (m - 1) * factorial (n - 1) / factorial (m + n - 1)
    | Indeterminate x, _
    | _, Indeterminate x -> x.Apply(Operation.BetaFunction, [ a; b ])
    | _ when a.IsSymbolic || b.IsSymbolic -> symbol $"B({a}, {b})"
    | _ -> Real.ofFloat (SpecialFunctions.Beta(float a, float b))
