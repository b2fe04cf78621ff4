namespace R2Bandit.Verification

open System
open R2Bandit.Spec

/// A number with a bound on its rounding error. Carrying the bound through a user's expression tells a small
/// true difference from cancellation, which no fixed tolerance can.
type internal Estimate = { Value: Real; Radius: float }

[<RequireQualifiedAccess>]
module internal Estimate =
    let private roundoff = 4e-16

    /// Below this a float has underflowed, or is about to.
    let private underflow = 1e-300

    let within (radius: float) (value: Real) : Estimate =
        match value with
        | Exact x when
            x.Numerator.GetBitLength() + x.Denominator.GetBitLength() <= 1024L
            && radius = 0.0
            ->
            { Value = value; Radius = 0.0 }
        | _ ->
            {
                Value = Float(float value)
                Radius = radius + roundoff * abs (float value) + underflow
            }

    let exact (value: Real) : Estimate = within 0.0 value

    let undefined: Estimate = exact (Float nan)

    let isDefined (estimate: Estimate) : bool =
        Double.IsFinite(float estimate.Value) && Double.IsFinite estimate.Radius

    /// The ends of the range, once the number is a float.
    let private ends (estimate: Estimate) : float list =
        let centre = float estimate.Value

        let radius =
            if estimate.Value.IsExact && estimate.Value = Real.ofBigInt (bigint centre) then
                0.0
            else
                estimate.Radius + roundoff * abs centre

        [ centre - radius; centre + radius ]

    /// Each operation is monotone in each argument over so short a range, so its extremes are at the corners.
    let combine (operation: Real -> Real -> Real) (left: Estimate) (right: Estimate) : Estimate =
        if not (isDefined left && isDefined right) then
            undefined
        else
            match operation left.Value right.Value with
            | Exact _ as value when left.Radius = 0.0 && right.Radius = 0.0 -> exact value
            | value ->
                let drift (x: float, y: float) =
                    abs (float (operation (Float x) (Float y)) - float value)

                within
                    (List.allPairs (ends left) (ends right) |> List.map drift |> List.reduce max)
                    (Float(float value))

    let map (operation: Real -> Real) (estimate: Estimate) : Estimate =
        combine (fun value _ -> operation value) estimate (exact 0R)

    let private mayBeZero (estimate: Estimate) : bool =
        abs (float estimate.Value) <= estimate.Radius

    let divide (left: Estimate) (right: Estimate) : Estimate =
        if mayBeZero right then
            undefined
        else
            combine (/) left right

    /// A large exact power would take long and add nothing, so it is taken in floats.
    let power (root: Estimate) (exponent: Estimate) : Estimate =
        let toThe (x: Real) (n: Real) =
            if abs n > 64R then Float(float x) ** n else x ** n

        if mayBeZero root && exponent.Value < 0R then
            undefined
        else
            combine toThe root exponent
