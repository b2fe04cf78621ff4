/// Proves a user's claim, by evaluating it with the spec on unknowns.
module internal R2Bandit.Verification.ClaimProofs

open System.Collections.Generic
open R2Bandit.Spec
open R2Bandit.Verification.Explorer

/// A value is only known not to be negative, and, if its equation is used, to solve that at the prior.
let private values (usesEquation: bool) (algebra: Algebra) (prior: Belief) : Player -> ValueFunction =
    let later (player: Player) (belief: Belief) =
        let shapes = Bridge.armsOf belief |> List.collect Arms.parameters
        algebra.Opaque($"V_{player}", shapes, Signs.NotNegative, ignore)

    fun player belief ->
        match player with
        | _ when not (usesEquation && obj.ReferenceEquals(belief, prior)) -> later player belief
        | Player.R2 -> Bellman.update 2R (later player) prior
        | Player.Thompson -> Bellman.lookAhead 2R (later player) prior (Thompson.thompson prior)
        | Player.Ids -> Bellman.lookAhead 2R (later player) prior (Ids.ids prior)
        | _ -> later player belief

/// A finite prior on unknowns stands for every prior with its split by the best arm. Those have more variance,
/// by the variance that is left once the best arm is known.
let private unexplained (algebra: Algebra) (belief: Belief) (quantity: Quantity) : Real =
    match belief, quantity with
    | Finite _, Quantity.Variance k -> algebra.Unknown($"unexplained%d{k + 1}", Signs.NotNegative)
    | _ -> 0R

let private afterPull (algebra: Algebra) (quantity: Belief -> Real) (belief: Belief) (k: int) : Real =
    match belief with
    | Finite _ -> raise (GivenUp "next is proved only for Beta and Gaussian arms")
    | Independent arms when arms[k].IsGaussian ->
        algebra.Branch.Average(Lemmas.normalMoment >> Algebra.Rational, fun z ->
            let value =
                quantity (Independent(List.updateAt k (Gaussians.stepped arms[k] (algebra.Number z)) arms))

            if Real.isFinite value then
                Some(Algebra.Rational value)
            else
                None)
        |> Option.fold (fun _ -> algebra.Number) (Float nan)
    | _ -> Beliefs.afterPull quantity belief k

/// The value of any expression at the prior. It is not a number wherever a part of it has no finite value.
let private evaluator
    (subject: Subject)
    (valueOf: Player -> ValueFunction)
    (algebra: Algebra)
    (prior: Belief)
    : Node -> Real =
    let asksWhichIsBest =
        subject.Uses
        |> List.exists (fun (quantity, _) -> not (Quantities.isOfOneArm quantity || quantity.IsValue))

    let number = Algebra.Rational >> algebra.Number

    let rec at (belief: Belief) : Node -> Real =
        let known = Dictionary<Quantity, Real>()

        let named (quantity: Quantity) =
            if not (known.ContainsKey quantity) then
                if
                    not belief.IsFinite
                    && (asksWhichIsBest || quantity.IsValue && obj.ReferenceEquals(belief, prior))
                then
                    Scopes.assumeContest algebra belief

                known[quantity] <-
                    Quantities.evaluate valueOf belief quantity
                    + unexplained algebra belief quantity

            known[quantity]

        let rec evaluate (node: Node) =
            let ofParts (parts: Node list) (combine: Real list -> Real) =
                let operands = List.map evaluate parts

                if List.exists Real.isNaN operands then
                    Float nan
                else
                    combine operands

            let value =
                match node with
                | Node.Number value -> value
                | Node.Pi ->
                    algebra.Opaque(
                        "pi",
                        [],
                        Signs.Positive,
                        fun pi ->
                            algebra.Assume(Signs.Positive, pi - Real.fraction 314159265 100000000)
                            algebra.Assume(Signs.Negative, pi - Real.fraction 314159266 100000000)
                    )
                | Node.Variable _ -> raise (GivenUp "it has a variable")
                | Node.Name(Quantity.Value player | Quantity.Share player) when
                    not (player.IsR2 || player.IsThompson || player.IsIds)
                    ->
                    raise (GivenUp "it names a policy other than r2, ts and ids")
                | Node.Name quantity when subject.Untruncated && Quantities.needsLattice quantity ->
                    raise (GivenUp "its values have no truncation")
                | Node.Name quantity -> named quantity
                | Node.Apply(operation, operand) -> ofParts [ operand ] (List.head >> Tree.unary operation)
                | Node.Combine(operation, left, right) -> ofParts [ left; right ] (List.reduce (Tree.binary operation))
                | Node.Next(k, body) -> afterPull algebra (fun later -> at later body) belief k

            // Even a constant becomes indeterminate, so that no function of it is taken in floats.
            if Real.isFinite value then number value else Float nan

        evaluate

    at prior

let private leaf (subject: Subject) (usesEquation: bool) (scope: Scope<Belief>) (algebra: Algebra) : Leaf =
    let prior = scope.Make algebra
    let evaluate = evaluator subject (values usesEquation algebra prior) algebra prior

    let exists =
        Tree.uses
        >> List.forall (fst >> Quantities.existsIn (Quantities.familyOf prior))

    let compare (left: Node) (signs: Signs) (right: Node) =
        match
            (if exists left && exists right then
                 evaluate left - evaluate right
             else
                 Float nan)
        with
        | lead when Real.isNaN lead -> Truth.Undefined
        | lead when algebra.Branch.Has(signs, Algebra.Rational lead) -> Truth.True
        | _ -> Truth.False
        |> Logic.plain

    match (Logic.decide compare subject.Statement).Truth with
    | Truth.False -> Leaf.False
    | Truth.Undefined -> Leaf.Undefined
    | _ -> Leaf.True

/// The scopes that cover a family, the widest and simplest first.
let private scopes (subject: Subject) (family: Family) : Scope<Belief> list =
    let isGeneral =
        subject.Depth = 0
        && subject.Uses |> List.forall (fst >> Quantities.existsIn Family.Finite)

    let truncated (scope: Scope<Belief>) =
        if subject.NeedsLattice then
            { scope with
                Assumptions =
                    scope.Assumptions
                    @ [ "every belief that the claim reaches is below the truncation" ]
            }
        else
            scope

    [
        if isGeneral || family = Family.Finite then
            Scopes.anyPrior subject.Arms
        if isGeneral && family <> Family.Finite then
            Scopes.anyContest subject.Arms
        if family = Family.Beta then
            truncated (Scopes.beta subject.Arms)
        if family = Family.Gaussian then
            Scopes.gaussian subject.Arms
        if family = Family.Gamma && not isGeneral then
            { Scopes.beta subject.Arms with
                Covers = "every prior of Gamma arms"
                Make = fun _ -> raise (GivenUp "it is about Gamma arms")
            }
    ]

/// A proof for each family in the subject, and the priors at which the solver expects the claim to fail.
let prove (limits: Limits) (subject: Subject) : Proof * Belief list =
    let clock, tried =
        System.Diagnostics.Stopwatch.StartNew(), Dictionary<string, Exploration>()

    let attempt (scope: Scope<Belief>) =
        if not (tried.ContainsKey scope.Covers) then
            let run (usesEquation: bool) =
                explore
                    { limits with
                        Time = (limits.Time - clock.Elapsed) * 0.7
                    }
                    (leaf subject usesEquation scope)

            // A value's equation has many cases, so it is brought in only when it is needed.
            tried[scope.Covers] <-
                match run false with
                | failed when failed.Obstacle.IsSome && subject.NeedsLattice -> run true
                | exploration -> exploration

        scope.Covers, scope.Assumptions, tried[scope.Covers]

    let best (family: Family) =
        let attempts = scopes subject family |> Seq.map attempt

        attempts
        |> Seq.tryFind (fun (_, _, exploration) -> exploration.Obstacle.IsNone)
        |> Option.defaultWith (fun () -> Seq.last attempts)

    let parts =
        Regions.families subject
        |> List.map best
        |> List.distinctBy (fun (covers, _, _) -> covers)

    // A family in which the claim's names mean nothing was searched for a failure, but is not worth listing.
    let isVoid (_, _, exploration: Exploration) =
        parts.Length > 1 && exploration.Obstacle.IsNone && not exploration.MayBeTrue

    let listed = parts |> List.filter (isVoid >> not)

    let shown = [ for covers, _, exploration in (if listed.IsEmpty then parts else listed) -> covers, exploration ]

    Proofs.ofParts limits.Solver (String.concat "; " (List.map fst shown)) shown,
    tried.Values |> Seq.collect _.Suspects |> List.ofSeq

/// Priors at which the solver expects the claim's conditions to be met.
let witnesses (limits: Limits) (subject: Subject) : Belief list =
    let never = Statement.Compare(Node.Number 0R, Signs.Positive, Node.Number 0R)

    let rec denied (statement: Statement) =
        match statement with
        | Statement.Implies(condition, conclusion) -> Statement.Implies(condition, denied conclusion)
        | _ -> never

    snd (
        prove
            limits
            { subject with
                Statement = denied subject.Statement
            }
    )
