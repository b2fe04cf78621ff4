namespace R2Bandit.Verification

open R2Bandit.Spec

/// How an expression depends on a Gaussian arm's next reward, from the simplest.
[<RequireQualifiedAccess>]
type internal Smoothness =
    /// Not at all.
    | Steady
    /// It is a polynomial in the arm's mean.
    | Polynomial
    /// It is a polynomial in quantities that are as smooth as the arm's posterior density.
    | Smooth
    | Unknown

[<RequireQualifiedAccess>]
module internal Smoothness =
    let rec inArm (k: int) (node: Node) : Smoothness =
        let unlessSteady (parts: Node list) =
            if parts |> List.forall (fun part -> inArm k part = Smoothness.Steady) then
                Smoothness.Steady
            else
                Smoothness.Unknown

        match node with
        | Node.Name(Quantity.Mean arm) when arm = k -> Smoothness.Polynomial
        | Node.Name(Quantity.Chance _ | Quantity.Regret _ | Quantity.ExpectedMax | Quantity.ThompsonRegularizer) ->
            Smoothness.Smooth
        | Node.Name quantity when not (Quantities.isOfOneArm quantity) -> Smoothness.Unknown
        | Node.Next(_, body)
        | Node.Apply(Unary.Negative, body) -> inArm k body
        | Node.Apply(_, operand) -> unlessSteady [ operand ]
        | Node.Combine((Binary.Add | Binary.Subtract | Binary.Multiply), left, right) ->
            max (inArm k left) (inArm k right)
        | Node.Combine(Binary.Divide, left, right) -> max (inArm k left) (unlessSteady [ right ])
        | Node.Combine(Binary.Power, root, Node.Number(Real.Whole power)) when 0 <= power && power <= 4 -> inArm k root
        | Node.Combine(_, left, right) -> unlessSteady [ left; right ]
        | _ -> Smoothness.Steady

    /// How deep the integrals are nested, counting those whose bodies are at least this far from steady.
    let rec depth (least: Smoothness) (node: Node) : int =
        match node with
        | Node.Next(k, body) -> depth least body + (if inArm k body >= least then 1 else 0)
        | Node.Apply(_, operand) -> depth least operand
        | Node.Combine(_, left, right) -> max (depth least left) (depth least right)
        | _ -> 0
