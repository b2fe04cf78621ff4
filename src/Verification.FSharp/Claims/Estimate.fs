namespace R2Bandit.Verification

open System
open R2Bandit.Spec

/// A number with a bound on its rounding error. Carrying the bound through a user's expression tells a small
/// true difference from cancellation, which no fixed tolerance can.
type internal Estimate =
    {
        Value: Real
        Radius: float
        /// The sum of the sizes of its terms, which is more than its own size where they cancel.
        Size: float
    }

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
            {
                Value = value
                Radius = 0.0
                Size = abs (float value)
            }
        | _ ->
            {
                Value = Float(float value)
                Radius = radius + roundoff * abs (float value) + underflow
                Size = abs (float value)
            }

    let exact (value: Real) : Estimate = within 0.0 value

    let undefined: Estimate = exact (Float nan)

    let isDefined (estimate: Estimate) : bool =
        Double.IsFinite(float estimate.Value) && Double.IsFinite estimate.Radius

    /// A value that is known to be infinite, as that of a policy that stops learning. An overflow is undefined.
    let infinite: Estimate =
        {
            Value = Real.infinity
            Radius = 0.0
            Size = infinity
        }

    let private isInfinite (estimate: Estimate) : bool =
        estimate.Radius = 0.0
        && estimate.Value.IsFloat
        && Double.IsInfinity(float estimate.Value)

    let hasValue (estimate: Estimate) : bool =
        isDefined estimate || isInfinite estimate

    /// The same number, known less well.
    let widen (extra: float) (estimate: Estimate) : Estimate =
        { within (estimate.Radius + extra) (Float(float estimate.Value)) with
            Size = estimate.Size
        }

    /// The ends of the range, once the number is a float, and zero if it lies between them.
    let private ends (estimate: Estimate) : float list =
        let centre = float estimate.Value

        let radius =
            if estimate.Value.IsExact && estimate.Value = Real.ofBigInt (bigint centre) then
                0.0
            else
                estimate.Radius + roundoff * abs centre

        if abs centre < radius then
            [ centre - radius; 0.0; centre + radius ]
        else
            [ centre - radius; centre + radius ]

    /// Each operation is monotone in each argument on either side of zero, so its extremes are at the corners.
    let private combine (operation: Real -> Real -> Real) (left: Estimate) (right: Estimate) : Estimate =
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

    let private map (operation: Real -> Real) (estimate: Estimate) : Estimate =
        combine (fun value _ -> operation value) estimate (exact 0R)

    let private mayBeZero (estimate: Estimate) : bool =
        abs (float estimate.Value) <= estimate.Radius

    let private divide (left: Estimate) (right: Estimate) : Estimate =
        if mayBeZero right then
            undefined
        else
            combine (/) left right

    /// A large exact power would take long and add nothing, so it is taken in floats.
    let private power (root: Estimate) (exponent: Estimate) : Estimate =
        let toThe (x: Real) (n: Real) =
            if abs n > 64R then Float(float x) ** n else x ** n

        if mayBeZero root && exponent.Value < 0R then
            undefined
        else
            combine toThe root exponent

    /// The relative error of Φ, φ, exp and log. In a far tail it is the rounding of an exponent of several hundred.
    let private functionAccuracy = 1e-12

    let private exactRoot (square: Real) : Real option =
        match square with
        | Exact x when square >= 0R ->
            let root (whole: bigint) =
                Real.ofBigInt (bigint (round (sqrt (min (float whole) 1e300))))

            Some(root x.Numerator / root x.Denominator)
            |> Option.filter (fun guess -> guess * guess = square)
        | _ -> None

    /// The limit of an operation with an infinite operand, which is infinite, exact or undefined.
    let private atInfinity (limit: Real) : Estimate =
        match float limit with
        | value when Double.IsInfinity value -> { infinite with Value = limit }
        | value when Double.IsInteger value -> exact (Real.ofBigInt (bigint value))
        | _ -> undefined

    let private withInfinite (operation: Binary) (left: Estimate) (right: Estimate) : Estimate =
        let isClear (operand: Estimate) =
            isInfinite operand || not (mayBeZero operand)

        match operation with
        | _ when not (hasValue left && hasValue right) -> undefined
        | Binary.Min
        | Binary.Max ->
            if (left.Value < right.Value) = operation.IsMin then
                left
            else
                right
        | Binary.Power when isInfinite right -> undefined
        | _ when operation.IsAdd || operation.IsSubtract || isClear left && isClear right ->
            atInfinity (Tree.binary operation left.Value right.Value)
        | _ -> undefined

    let unary (operation: Unary) (operand: Estimate) : Estimate =
        let result = map (Tree.unary operation) operand

        let isExactly (value: Real) =
            operand.Radius = 0.0 && operand.Value = value

        match operation with
        | _ when isInfinite operand -> atInfinity (Tree.unary operation operand.Value)
        | Unary.Negative
        | Unary.Abs -> { result with Size = operand.Size }
        | Unary.Sign when isDefined operand && not (mayBeZero operand) -> exact (Real.sign operand.Value)
        | Unary.Sign -> result
        | Unary.Sqrt when operand.Radius = 0.0 -> exactRoot operand.Value |> Option.fold (fun _ -> exact) result
        | Unary.Sqrt -> result
        | Unary.Exp when isExactly 0R -> exact 1R
        | Unary.Log when isExactly 1R -> exact 0R
        | Unary.NormalCdf when isExactly 0R -> exact (1R / 2R)
        | _ ->
            { result with
                Radius = result.Radius + functionAccuracy * result.Size
            }

    let binary (operation: Binary) (left: Estimate) (right: Estimate) : Estimate =
        let areApart () =
            isDefined left
            && isDefined right
            && abs (float (left.Value - right.Value)) > left.Radius + right.Radius

        match operation with
        | _ when isInfinite left || isInfinite right -> withInfinite operation left right
        | Binary.Add
        | Binary.Subtract ->
            { combine (Tree.binary operation) left right with
                Size = left.Size + right.Size
            }
        | Binary.Multiply ->
            { combine (*) left right with
                Size = left.Size * right.Size
            }
        | Binary.Divide -> divide left right
        | Binary.Power -> power left right
        | _ when areApart () ->
            if (left.Value < right.Value) = (operation = Binary.Min) then
                left
            else
                right
        | _ -> combine (Tree.binary operation) left right
