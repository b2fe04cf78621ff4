namespace R2Bandit.Verification

open System.Collections.Generic
open R2Bandit.Spec

/// A written claim's expressions at one prior of unknowns. An expression is not a number wherever a part of it has no
/// finite value. `solvesEquations` says whether the values here are given by their equations.
[<Sealed>]
type internal Unknowns(algebra: Algebra, subject: Subject, prior: Model, solvesEquations: bool) =
    let known = Dictionary<Node, Real>()

    /// The policy, with each whose value can guide it.
    let rec withGuides (player: Player) : Player list =
        match player with
        | Player.Improved(steps, origin) -> player :: withGuides (Players.before steps origin)
        | Player.Guarded(_, inner) -> player :: withGuides inner
        | _ -> [ player ]

    let players: Player list =
        List.distinct
            [
                Player.R2
                for quantity, _ in subject.Uses do
                    match quantity with
                    | Quantity.Value player
                    | Quantity.Share player -> yield! withGuides player
                    | _ -> ()
            ]

    let isOfOneArm (node: Node) : bool =
        Tree.uses node |> List.forall (fst >> Quantities.isOfOneArm)

    /// Whether a pull of arm k leaves the expression as it is.
    let isSteady (k: int) (node: Node) : bool =
        Tree.uses node
        |> List.forall (fun (quantity, _) ->
            match quantity with
            | Quantity.Mean arm
            | Quantity.Variance arm
            | Quantity.Count arm
            | Quantity.Alpha arm
            | Quantity.Beta arm -> prior.IsIndependent && arm <> k
            | _ -> false)

    /// Whether the second policy is the first after some steps of improvement.
    let rec improves (origin: Player) (player: Player) : bool =
        match player with
        | Player.Improved(steps, first) ->
            let before = Players.before steps first
            before = origin || improves origin before
        | _ -> false

    let variable (each: Variable) : Real =
        let value =
            algebra.Unknown($"for%d{List.findIndex ((=) each) subject.Variables}", Signs.Any)

        algebra.Suppose(Claim.All [ value >== each.Low; value <== each.High ])
        algebra.Variables <- (each.Name, value) :: algebra.Variables
        value

    let successors = Dictionary<Rational list, Unknowns>(HashIdentity.Structural)

    let later (belief: Belief) (node: Node) : Real =
        let key =
            Bridge.armsOf belief
            |> List.collect Arms.parameters
            |> List.map Algebra.Rational

        if not (successors.ContainsKey key) then
            successors[key] <- Unknowns(algebra, subject, prior.After belief, false)

        successors[key].At node

    member private this.Futures(player: Player) : Real list =
        List.init subject.Arms (fun k -> this.At(Node.Next(k, Node.Name(Quantity.Value player))))

    member private this.Allocation(player: Player) : Allocation =
        match player with
        | Player.R2 -> Bellman.minimizerGiven 2R (this.Futures player) (prior.Split())
        | Player.Improved(steps, origin) ->
            Bellman.minimizerGiven 2R (this.Futures(Players.before steps origin)) (prior.Split())
        | Player.Guarded(weight, inner) -> Guard.guarded weight (prior.Split()) (this.Allocation inner)
        | Player.Other text -> raise (GivenUp $"only the library knows the policy '%s{text}'")
        | _ -> Players.policy (fun _ _ -> Float nan) player (prior.Split())

    member private this.Value(player: Player) : Real =
        algebra.Rely Given.evaluation
        algebra.Rely Given.finiteValues

        if solvesEquations && not player.IsOther then
            let problem = Simplex.penalised 2R (this.Futures player) (prior.Split())

            if not subject.Untruncated then
                algebra.Rely Given.belowTruncation

            if player.IsR2 then
                algebra.Rely Given.bellman
                Simplex.minimum problem
            else
                problem.Objective(this.Allocation player)
        else
            prior.AnyValue(algebra, $"V%d{List.findIndex ((=) player) players}")

    /// What is known of this value beside each that has been met already.
    member private _.Order(player: Player, value: Real) : unit =
        for other in List.except [ player ] players do
            match known.TryGetValue(Node.Name(Quantity.Value other)) with
            | true, met when player.IsR2 -> Lemmas.optimalIsLeast algebra value met
            | true, met when other.IsR2 -> Lemmas.optimalIsLeast algebra met value
            | true, met when improves other player -> Lemmas.improvedIsLower algebra value met
            | true, met when improves player other -> Lemmas.improvedIsLower algebra met value
            | _ -> ()

    member private this.Named(quantity: Quantity) : Real =
        let from (belief: Belief) =
            Quantities.evaluate (fun _ _ -> Float nan) belief quantity

        match quantity, prior.Arms with
        | Quantity.Value player, _ ->
            let value = this.Value player
            this.Order(player, value)
            value
        | Quantity.Share player, _ -> (this.Allocation player).Head
        | Quantity.R2Regularizer, _ when Beliefs.gap (prior.Split()) = 0R -> Float nan
        | Quantity.R2Regularizer, _ -> Bellman.regularizerGiven (this.Futures Player.R2) (prior.Split())
        | _, Some arms when Quantities.isOfOneArm quantity -> from arms
        | Quantity.Variance k, None -> (prior.Variances()).[k]
        | _ -> from (prior.Split())

    /// An average that cannot be computed is an unknown, of which the tower rule says what it can.
    member private this.ByTower(k: int, body: Node) : Real =
        let curvature = Curvatures(isSteady k, (fun factor -> this.At factor < 0R)).Of body

        let unknown () =
            let signs =
                match body with
                | Node.Name(Quantity.Value _ | Quantity.Variance _ | Quantity.Information _) -> Signs.NotNegative
                | _ -> Signs.Any

            algebra.Rely Given.finiteAverages
            algebra.Fresh("next", signs)

        match curvature with
        | Curvature.Unknown -> unknown ()
        | _ when Real.isNaN (this.At body) -> unknown ()
        | _ -> Rules.tower algebra curvature (this.At body) unknown

    /// The expected value after a pull of arm k: by the arm's own rewards where the spec can follow them, and otherwise
    /// term by term.
    member private this.Average(k: int, body: Node) : Real =
        let next (part: Node) = Node.Next(k, part)

        let byParts (rewritten: Node) =
            algebra.Rely Given.finiteAverages
            this.At rewritten

        let isSummable =
            Tree.uses body
            |> List.forall (fun (quantity, _) -> Quantities.isOfOneArm quantity || quantity.IsValue || prior.IsExact)

        match body, prior.Arms with
        | _ when isSteady k body -> this.At body
        | _, Some arms when isOfOneArm body || isSummable && (Bridge.armsOf arms).[k].IsBeta ->
            Lemmas.afterPull algebra (fun belief -> later belief body) arms k
        | Node.Next(j, inner), _ when Curvatures(isSteady j, (fun _ -> false)).Of inner = Curvature.Linear ->
            algebra.Rely Given.tower
            this.At(next inner)
        | Node.Apply(Unary.Negative, operand), _ -> -this.At(next operand)
        | Node.Combine(Binary.Add | Binary.Subtract as operation, left, right), _ ->
            byParts (Node.Combine(operation, next left, next right))
        | Node.Combine(Binary.Multiply, left, right), _ when isSteady k left ->
            byParts (Node.Combine(Binary.Multiply, left, next right))
        | Node.Combine(Binary.Multiply | Binary.Divide as operation, left, right), _ when isSteady k right ->
            byParts (Node.Combine(operation, next left, right))
        | _ -> this.ByTower(k, body)

    member this.At(node: Node) : Real =
        let ofParts (parts: Node list) (combine: Real list -> Real) =
            match List.map this.At parts with
            | operands when List.exists Real.isNaN operands -> Float nan
            | operands -> combine operands

        if not (known.ContainsKey node) then
            let value =
                match node with
                | Node.Number value -> value
                | Node.Pi -> algebra.Pi
                | Node.Variable each -> variable each
                | Node.Name quantity -> this.Named quantity
                | Node.Apply(operation, operand) -> ofParts [ operand ] (List.head >> Tree.unary operation)
                | Node.Combine(operation, left, right) -> ofParts [ left; right ] (List.reduce (Tree.binary operation))
                | Node.Next(k, body) -> this.Average(k, body)

            // Even a constant becomes indeterminate, so that no function of it is taken in floats.
            known[node] <-
                if Real.isFinite value then
                    algebra.Number(Algebra.Rational value)
                else
                    Float nan

        known[node]
