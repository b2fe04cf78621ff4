namespace R2Bandit.Verification

open R2Bandit.Spec

/// How a written expression bends under a pull of one arm, for the tower rule. `isSteady` says which expressions the
/// pull leaves as they are, and `isNegative` gives the sign of one of those.
type internal Curvatures(isSteady: Node -> bool, isNegative: Node -> bool) =
    let flipped (curvature: Curvature) : Curvature =
        match curvature with
        | Curvature.Convex -> Curvature.Concave
        | Curvature.Concave -> Curvature.Convex
        | _ -> curvature

    /// The parts that are E f(θ) are linear. A variance is E θ² less the square of a mean.
    let ofQuantity (quantity: Quantity) : Curvature =
        match quantity with
        | Quantity.Mean _
        | Quantity.Chance _
        | Quantity.Regret _
        | Quantity.ExpectedMax -> Curvature.Linear
        | Quantity.Variance _ -> Curvature.Concave
        | _ -> Curvature.Unknown

    let rec bend (node: Node) : Curvature =
        let scaled (factor: Node) (other: Node) =
            match bend other with
            | Curvature.Convex
            | Curvature.Concave as curved when isNegative factor -> flipped curved
            | curvature -> curvature

        let ofLinear (operand: Node) (curvature: Curvature) =
            if bend operand = Curvature.Linear then
                curvature
            else
                Curvature.Unknown

        match node with
        | _ when isSteady node -> Curvature.Linear
        | Node.Name quantity -> ofQuantity quantity
        | Node.Apply(Unary.Negative, operand) -> flipped (bend operand)
        | Node.Apply(Unary.Abs, operand) -> ofLinear operand Curvature.Convex
        | Node.Apply(Unary.Exp, operand) -> bend operand &&& Curvature.Convex
        | Node.Apply((Unary.Sqrt | Unary.Log), operand) -> bend operand &&& Curvature.Concave
        | Node.Combine(Binary.Add, left, right) -> bend left &&& bend right
        | Node.Combine(Binary.Subtract, left, right) -> bend left &&& flipped (bend right)
        | Node.Combine(Binary.Max, left, right) -> bend left &&& bend right &&& Curvature.Convex
        | Node.Combine(Binary.Min, left, right) -> bend left &&& bend right &&& Curvature.Concave
        | Node.Combine(Binary.Multiply, left, right) when isSteady left -> scaled left right
        | Node.Combine((Binary.Multiply | Binary.Divide), left, right) when isSteady right -> scaled right left
        | Node.Combine(Binary.Multiply, left, right) when left = right -> ofLinear left Curvature.Convex
        | Node.Combine(Binary.Multiply, x, Node.Combine(Binary.Subtract, level, y))
        | Node.Combine(Binary.Multiply, Node.Combine(Binary.Subtract, level, y), x) when x = y && isSteady level ->
            ofLinear x Curvature.Concave
        | Node.Combine(Binary.Power, root, Node.Number(Real.Whole power)) when power > 0 && power % 2 = 0 ->
            ofLinear root Curvature.Convex
        | _ -> Curvature.Unknown

    member _.Of(node: Node) : Curvature = bend node
