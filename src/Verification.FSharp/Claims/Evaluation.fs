namespace R2Bandit.Verification

open System.Collections.Generic
open R2Bandit.Spec

/// How much work goes into one evaluation.
[<RequireQualifiedAccess>]
type internal Care =
    /// Enough to decide a claim that is not close: the library's values, and quadrature that is hardly refined.
    | Rough
    /// Refined quadrature, and the spec's values on small lattices.
    | Fine
    /// For a counterexample: the spec's values wherever it can be afforded, and no short cut in a single integral.
    | Confirming

/// A belief, with what has been worked out about it.
[<Sealed>]
type private Site(at: Position) =
    new(belief: Belief) = Site({ Belief = belief; Joint = None })
    member _.At: Position = at
    member _.Belief: Belief = at.Belief
    member val Known: (Quantity * Estimate) list = [] with get, set
    member val Successors: (int * (Real * Site) list) list = [] with get, set

/// Evaluates users' expressions at real beliefs, with a bound on the error. One expression may spend `dearest` of the
/// meter's units at one belief; beyond that it has no value.
[<Sealed>]
type internal Evaluator(truncation: int option, dearest: int64, meter: Meter, run: R2Bandit.RunControl) =
    let fast = FastValues(truncation, meter, run)
    let inSpec = truncation |> Option.map (fun limit -> limit, SpecValues(limit, meter))
    let mutable care, limit, integrals, isUnconfirmed = Care.Rough, 0L, 0, false

    let value (player: Player) (at: Position) : Estimate =
        let belief = at.Belief

        // Tuned: a twentieth of a second, and a few seconds.
        let affordable = if care = Care.Confirming then 4e6 else 5e4

        match inSpec with
        | Some _ when Quantities.familyOf belief <> Family.Beta -> Estimate.undefined
        | Some(truncation, values) when
            care <> Care.Rough
            && Players.isInSpec player
            && float (Players.stages player) * LatticePrice.inSpec truncation belief
               <= affordable
            ->
            values.Of player belief
        | Some(truncation, _) when
            LatticePrice.fast [ player ] (LatticePrice.pullsLeft truncation belief) > float dearest
            ->
            Estimate.undefined
        | _ ->
            isUnconfirmed <- true
            fast.Of player at

    /// Where the standard normal variable is cut, and how often a cell may be split. Nested integrals multiply.
    let plan () : float list * int =
        let near = [ -9.0; -3.0; 0.0; 3.0; 9.0 ]
        let whole = [ -37.0; -9.0; -6.0; -3.0; 0.0; 3.0; 6.0; 9.0; 37.0 ]

        match care, integrals with
        | Care.Rough, 1 -> near, 4
        | _, 1 -> whole, 150
        | (Care.Fine | Care.Confirming), 2 -> whole, 6
        | _ -> near, 0

    let rec named (quantity: Quantity) (site: Site) : Estimate =
        match site.Known |> List.tryFind (fst >> (=) quantity) with
        | Some(_, known) -> known
        | None when meter.Spent > limit -> Estimate.undefined
        | None ->
            let isFirstContest =
                not (Quantities.isOfOneArm quantity)
                && site.Known |> List.forall (fst >> Quantities.isOfOneArm)

            meter.Charge(
                (if isFirstContest then Meter.PriceOf site.Belief else 0)
                + (if
                       quantity.IsShare && quantity <> Quantity.Share Player.Greedy
                       || quantity.IsIdsRegularizer
                   then
                       300
                   else
                       5)
            )

            let estimate = compute quantity site
            site.Known <- (quantity, estimate) :: site.Known
            estimate

    and compute (quantity: Quantity) (site: Site) : Estimate =
        let belief = site.Belief

        let isSolvable = site.At.Joint.IsSome && Quantities.needsLattice quantity
        let hasNoLattice = truncation.IsNone && belief.IsIndependent

        let futures (player: Player) =
            Beliefs.eachArm belief (fun k -> (afterPull k (Node.Name(Quantity.Value player)) [| site |]).[0])

        match quantity with
        | _ when not (Quantities.existsIn (Quantities.familyOf belief) quantity || isSolvable) -> Estimate.undefined
        | Quantity.Value player -> value player site.At
        | Quantity.Share(Player.Other _ as player) when Players.isGuided player || not (Rounding.isTrusted belief) ->
            Estimate.undefined
        | Quantity.Share(Player.Other _ as player) -> fast.ShareOf player site.At
        | Quantity.Share player when hasNoLattice && Players.isGuided player -> fst (fast.GuidedBy player belief)
        | Quantity.R2Regularizer when hasNoLattice -> snd (fast.GuidedBy Player.R2 belief)
        | Quantity.R2Regularizer -> Rounding.guidedRegularizer belief (futures Player.R2)
        | Quantity.Share Player.R2 -> Rounding.guidedShare belief (futures Player.R2)
        | Quantity.Share(Player.Improved(steps, origin)) ->
            Rounding.guidedShare belief (futures (Players.before steps origin))
        | _ -> Rounding.estimate belief quantity

    and evaluate (node: Node) (patch: Site array) : Estimate array =
        let everywhere (estimate: Estimate) = Array.create patch.Length estimate
        meter.Charge patch.Length

        match node with
        | _ when meter.Spent > limit -> everywhere Estimate.undefined
        | Node.Number number -> everywhere (Estimate.exact number)
        | Node.Pi -> everywhere (Estimate.exact (Float System.Math.PI))
        | Node.Variable _ -> everywhere Estimate.undefined
        | Node.Name quantity when Quantities.isOfOneArm quantity -> Array.map (named quantity) patch
        | Node.Name quantity ->
            Array.map (named quantity) patch
            |> Patch.ofContest quantity (patch |> Array.map _.Belief)
        | Node.Apply(operation, operand) -> Patch.unary operation (evaluate operand patch)
        | Node.Combine(operation, left, right) -> Patch.binary operation (evaluate left patch) (evaluate right patch)
        | Node.Next(k, body) -> afterPull k body patch

    and afterPull (k: int) (body: Node) (patch: Site array) : Estimate array =
        match patch[0].Belief with
        | Independent arms when arms[k].IsKnown -> evaluate body patch
        | Independent arms when arms[k].IsGaussian -> overGaussian k arms[k] body patch
        | Independent arms when arms[k].IsGamma -> [| overPoisson k arms[k] body patch[0].Belief |]
        | _ -> [| overSuccessors k body patch[0] |]

    and overSuccessors (k: int) (body: Node) (site: Site) : Estimate =
        if not (site.Successors |> List.exists (fst >> (=) k)) then
            let later =
                match site.At.Joint with
                | Some model ->
                    [
                        for chance, next in Joint.successors model k ->
                            chance,
                            Site(
                                {
                                    Belief = Scenarios.belief next
                                    Joint = Some next
                                }
                            )
                    ]
                | None ->
                    [
                        for chance, reward in Beliefs.rewards site.Belief k ->
                            chance, Site(Beliefs.posterior site.Belief k reward)
                    ]

            meter.Charge(Meter.PriceOf site.Belief / 4)
            site.Successors <- (k, later) :: site.Successors

        snd (site.Successors |> List.find (fst >> (=) k))
        |> List.map (fun (chance, later) ->
            Estimate.binary Binary.Multiply (Estimate.exact chance) (evaluate body [| later |]).[0])
        |> List.reduce (Estimate.binary Binary.Add)

    and overPoisson (k: int) (arm: Arm) (body: Node) (belief: Belief) : Estimate =
        let shape, rate = float (Arms.parameters arm).[0], float (Arms.count arm)

        if shape / rate > 1e5 || rate < 1e-3 || shape > 1e7 || shape < 1e-12 then
            Estimate.undefined
        else
            let chances, counts = Arms.rewards arm |> Array.ofList |> Array.unzip
            meter.Charge(8 * counts.Length)

            let start = Bridge.inFloats belief

            counts
            |> Array.map (fun count -> (evaluate body [| Site(Beliefs.posterior start k count) |]).[0])
            |> Averages.overCounts
                (1e-13 + Rounding.ofLogGamma (shape + float (Array.last counts)))
                (counts[0] > 0R)
                (Array.map float chances)

    and overGaussian (k: int) (arm: Arm) (body: Node) (patch: Site array) : Estimate array =
        let changed (change: Arm -> Arm) (site: Site) =
            let arms = Bridge.armsOf site.Belief
            Site(Independent(List.updateAt k (change arms[k]) arms))

        let floats =
            lazy (patch |> Array.map (fun site -> Site(Bridge.inFloats site.Belief)))

        let stepped (z: float) (site: Site) =
            meter.Charge 2
            changed (fun own -> Gaussians.stepped own (Float z)) site

        let within (reach: float) (step: float) =
            let nodes = Averages.evenNodes reach step

            nodes
            |> Array.map (fun z -> evaluate body (Array.map (stepped z) floats.Value))
            |> Array.transpose
            |> Array.map (Averages.trapezoid nodes)

        // A counterexample is confirmed on other nodes, where no error that was hidden by chance stays so.
        let byTrapezoid (usual: float) =
            let step = if care = Care.Confirming then 0.87 * usual else usual

            match within 9.0 step with
            | near when Array.forall Estimate.isDefined near || integrals = 1 && care = Care.Rough -> near
            | _ -> within 37.0 step

        let adaptively () =
            let sample (nodes: float array) =
                evaluate
                    body
                    [|
                        for site in floats.Value do
                            for z in nodes -> stepped z site
                    |]

            let cuts, splits = plan ()
            Averages.adaptive patch.Length cuts splits sample

        // The posterior's standard deviation, in steps of its mean, is the square root of the arm's count.
        let step = sqrt (float (Arms.count arm / (Arms.count arm + 1R))) / 2.0

        match Smoothness.inArm k body with
        | Smoothness.Steady -> evaluate body (patch |> Array.map (changed (fun own -> Arms.update own (Arms.mean own))))
        | Smoothness.Polynomial -> byTrapezoid 0.5
        | Smoothness.Smooth when step >= 0.04 && patch.Length = 1 && (care = Care.Rough || integrals > 1) ->
            byTrapezoid step
        | _ -> adaptively ()

    /// The last reason that the library gave for having no answer.
    member _.Obstacle: string option = fast.Obstacle

    /// Whether the last belief needed a value that the library gave, and the spec did not.
    member _.IsUnconfirmed: bool = isUnconfirmed

    /// The value of any expression at this belief. It is for use until the next call.
    member _.At (chosen: Care) (start: Position) : Node -> Estimate =
        care <- chosen
        limit <- meter.Spent + dearest
        isUnconfirmed <- false
        let patch, known = [| Site start |], Dictionary<Node, Estimate>()

        // Each integral is planned by its own depth, and worked out once.
        let rec at (node: Node) =
            match node with
            | Node.Apply(operation, operand) -> Estimate.unary operation (at operand)
            | Node.Combine(operation, left, right) ->
                meter.Charge 1
                Estimate.binary operation (at left) (at right)
            | Node.Next _ ->
                if not (known.ContainsKey node) then
                    integrals <- max 1 (Smoothness.depth Smoothness.Polynomial node)
                    known[node] <- (evaluate node patch).[0]

                known[node]
            | _ -> (evaluate node patch).[0]

        at
