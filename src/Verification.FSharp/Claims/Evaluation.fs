/// Evaluates a user's claim at a real belief, with a bound on the error.
module internal R2Bandit.Verification.Evaluation

open System.Collections.Generic
open R2Bandit.Spec

/// Whether the expression is a polynomial in quantities that are smooth in a Gaussian arm's next reward.
let rec private isSmooth (node: Node) : bool =
    let isSteady (part: Node) =
        Tree.uses part
        |> List.forall (fun (quantity, _) -> quantity.IsVariance || quantity.IsCount)

    match node with
    | _ when isSteady node -> true
    | Node.Name quantity ->
        quantity.IsMean
        || quantity.IsChance
        || quantity.IsRegret
        || quantity.IsExpectedMax
        || quantity.IsThompsonRegularizer
    | Node.Next(_, body)
    | Node.Apply(Unary.Negative, body) -> isSmooth body
    | Node.Combine((Binary.Add | Binary.Subtract | Binary.Multiply), left, right) -> isSmooth left && isSmooth right
    | Node.Combine(Binary.Divide, left, right) -> isSmooth left && isSteady right
    | Node.Combine(Binary.Power, root, Node.Number(Real.Whole power)) -> isSmooth root && power <= 4
    | _ -> false

/// How far the trapezoid rule over a Gaussian reward may be from the integral. This is an estimate, and generous.
let private quadratureError (smooth: bool) (weights: float array) (values: float array) : float =
    let terms = Array.map2 (*) weights values
    let size = Array.sumBy abs terms

    // What lies beyond the last nodes is less than they hold, unless they hold a good part of the whole.
    let ends = abs terms[0] + abs (Array.last terms)
    let tails = if ends > 1e-9 * size then infinity else 100.0 * ends

    // Every other node makes a rule with twice the step. Halving the step at least squares a smooth integrand's error.
    let coarse =
        terms
        |> Array.mapi (fun index term -> if index % 2 = 0 then term else -term)
        |> Array.sum
        |> abs

    // A kink or a jump costs less than the second difference that it makes.
    let bends () =
        Array.windowed 3 values
        |> Array.mapi (fun index three ->
            Array.max weights[index .. index + 2]
            * abs (three[0] - 2.0 * three[1] + three[2]))
        |> Array.sum

    if size = 0.0 then 1e-18
    elif smooth then tails + 10.0 * coarse * (coarse / size)
    else tails + coarse + bends () + 1e-18

/// Tuned: one expression at one belief may take about this many microseconds. Beyond that it has no value.
let private dearest = 6_000_000L

/// The value of any expression at this belief.
let evaluator (values: Values) (meter: Meter) (prior: Belief) : Node -> Estimate =
    let limit = meter.Spent + dearest

    let rec at (belief: Belief) : Node -> Estimate =
        let known = Dictionary<Quantity, Estimate>()
        let price = lazy (meter.Charge(Meter.PriceOf belief))

        let successors =
            Array.init (Beliefs.armCount belief) (fun k ->
                lazy
                    [
                        for chance, reward in Beliefs.rewards belief k ->
                            chance, at (Beliefs.posterior belief k reward)
                    ])

        let named (quantity: Quantity) =
            if not (known.ContainsKey quantity) then
                if not (Quantities.isOfOneArm quantity) then
                    price.Force()

                meter.Charge(
                    if quantity.IsShare || quantity.IsIdsRegularizer then
                        300
                    else
                        5
                )

                known[quantity] <- Rounding.estimate values.Of belief quantity

            known[quantity]

        let afterPull (k: int) (body: Node) =
            let outcomes =
                [
                    for chance, later in successors[k].Value -> Estimate.exact chance, later body
                ]

            meter.Charge(3 * outcomes.Length)

            outcomes
            |> List.map ((<||) (Estimate.binary Binary.Multiply))
            |> List.reduce (Estimate.binary Binary.Add)

        // These beliefs never meet again, and there are too many of them to keep.
        let afterGaussianPull (k: int) (body: Node) =
            let start = Bridge.inFloats belief
            let nodes = Array.ofList (Beliefs.rewards start k)

            let later =
                [| for _, reward in nodes -> at (Beliefs.posterior start k reward) body |]

            let weights = nodes |> Array.map (fst >> float)

            let mean (part: Estimate -> float) =
                Array.fold2 (fun sum weight each -> sum + weight * part each) 0.0 weights later

            let error =
                quadratureError (isSmooth body) weights (later |> Array.map (_.Value >> float))

            meter.Charge(5 * nodes.Length)

            { Estimate.within (error + mean _.Radius + 1e-13 * mean _.Size) (Float(mean (_.Value >> float))) with
                Size = mean _.Size
            }

        let rec evaluate (node: Node) =
            meter.Charge 1

            match node with
            | _ when meter.Spent > limit -> Estimate.undefined
            | Node.Number value -> Estimate.exact value
            | Node.Pi -> Estimate.exact (Float System.Math.PI)
            | Node.Variable _ -> Estimate.undefined
            | Node.Name quantity -> named quantity
            | Node.Apply(operation, operand) -> Estimate.unary operation (evaluate operand)
            | Node.Combine(operation, left, right) -> Estimate.binary operation (evaluate left) (evaluate right)
            | Node.Next(k, body) when Quantities.familyOf belief = Family.Gaussian -> afterGaussianPull k body
            | Node.Next(k, body) -> afterPull k body

        evaluate

    at prior

/// Sides that rounding cannot tell apart count as equal only if they are known to this share of their size.
let private coarsest = 1e-6

let private compare (left: Estimate) (signs: Signs) (right: Estimate) : Outcome =
    let lead, radius = left.Value - right.Value, left.Radius + right.Radius
    let isCertain = radius = 0.0 || abs (float lead) > radius

    let relative =
        if lead = 0R then
            0.0
        else
            float lead / (left.Size + right.Size)

    // Against a bare zero there is no side to measure by, so the terms that cancel are.
    let size =
        if left.Size = 0.0 || right.Size = 0.0 then
            min 1.0 (left.Size + right.Size)
        else
            max (abs (float left.Value)) (abs (float right.Value))

    {
        Truth =
            if isCertain && signs.HasFlag(Sign.ofInt (compare lead 0R)) then
                Truth.True
            elif isCertain then
                Truth.False
            elif signs.HasFlag Signs.Zero && radius <= coarsest * size then
                Truth.Nearly
            else
                Truth.Undefined
        Margin =
            match signs with
            | Signs.Zero -> -abs relative
            | Signs.NotZero -> abs relative
            | _ -> if signs.HasFlag Signs.Positive then relative else -relative
        Settled =
            Some
                {
                    Left = left.Value
                    Signs = signs
                    Right = right.Value
                }
        Exact = radius = 0.0
    }

/// How the claim comes out at this belief.
let decide (values: Values) (meter: Meter) (statement: Statement) (belief: Belief) : Outcome =
    let evaluate = evaluator values meter belief

    let sides (leftSide: Node) (signs: Signs) (rightSide: Node) =
        match evaluate leftSide, evaluate rightSide with
        | left, right when Estimate.isDefined left && Estimate.isDefined right -> compare left signs right
        | _ -> Logic.plain Truth.Undefined

    Logic.decide sides statement
