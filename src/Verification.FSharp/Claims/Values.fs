namespace R2Bandit.Verification

open System.Collections.Generic
open R2Bandit.Spec

/// A belief, with what its pulls show and pay if it is a prior of scenarios.
type internal Position =
    {
        Belief: Belief
        Joint: Scenarios.Model option
    }

/// What it costs, in the meter's units, to solve a belief's lattice.
[<RequireQualifiedAccess>]
module internal LatticePrice =
    /// The pulls that each arm has left before the truncation.
    let pullsLeft (truncation: int) (belief: Belief) : int list =
        [
            for arm in Bridge.armsOf belief -> int (max 0.0 (ceil (float truncation - float (Arms.count arm) - 1e-9)))
        ]

    let private size (left: int list) : float =
        left
        |> List.fold (fun size each -> size * float (each + 1) * float (each + 2) / 2.0) 1.0

    /// In the library, whose two-armed lattice takes only the policies that the spec also has, and not greedy.
    let fast (players: Player list) (left: int list) : float =
        let each =
            if left.Length > 2 then 0.8 * float left.Length ** 3.0
            elif List.forall Players.alwaysLearns players then 0.01
            else 0.5

        400.0 + each * size left

    let inSpec (truncation: int) (belief: Belief) : float =
        size (pullsLeft truncation belief) * float (100 + Meter.PriceOf belief)

/// The spec's values on a truncated lattice. Beliefs that have been solved are kept for later cases.
[<Sealed>]
type internal SpecValues(truncation: int, meter: Meter) =
    /// A float power keeps the values floats. As fractions they would run to thousands of digits.
    let lattice =
        {
            Truncation = truncation
            Power = Float 2.0
        }

    let solved = Dictionary<Player, Solved * HashSet<Belief>>()

    /// Tuned: at about a kilobyte each, this caps the memory.
    let mostKept = 100_000

    let rec charge (stages: int) (seen: HashSet<Belief>) (belief: Belief) =
        if seen.Add belief then
            meter.Charge(stages * (100 + Meter.PriceOf belief))

            for k in 0 .. Beliefs.armCount belief - 1 do
                for _, reward in Beliefs.rewards belief k do
                    charge stages seen (Truncated.truncate lattice (Beliefs.posterior belief k reward))

    member _.Of (player: Player) (belief: Belief) : Estimate =
        if
            not (solved.ContainsKey player)
            || solved.Values |> Seq.sumBy (snd >> _.Count) > mostKept
        then
            solved[player] <- Players.solved lattice player, HashSet HashIdentity.Structural

        let solution, seen = solved[player]
        let arms = Bridge.armsOf belief

        // Floats are the quicker for two arms. For more they would need quadrature.
        let start = if arms.Length = 2 then Bridge.inFloats belief else belief
        charge (Players.stages player) seen (Truncated.truncate lattice start)

        // Quadrature's error in a regret is not a share of it, and a value is a sum of squared regrets.
        match float (solution.Value start) with
        | value when value = infinity -> Estimate.infinite
        | value when arms.Length = 2 || BetaChance.isPolynomial arms ->
            Estimate.within (Rounding.ofValue belief * value) (Float value)
        | value -> Estimate.within (1e-7 * value + 1e-8 * sqrt value + 1e-16) (Float value)

/// The fast library's answers about a policy, with a truncation or with none. They are kept for later cases.
[<Sealed>]
type internal FastValues(truncation: int option, meter: Meter, run: R2Bandit.RunControl) =
    /// A solver's error is an estimate, and a search looks for the worst of many beliefs.
    let errorsAllowed = 2.0

    let control =
        R2Bandit.RunControl(Threads = run.Threads, Cancellation = run.Cancellation)

    let options = R2Bandit.SolveOptions(Truncation = Option.toNullable truncation)
    let known = Dictionary<Player * Position, R2Bandit.PolicyResult option>()
    let mutable obstacle: string option = None

    let hasLadder (belief: Belief) : bool =
        Beliefs.armCount belief = 2
        && List.contains (Quantities.familyOf belief) [ Family.Beta; Family.Gaussian ]

    /// A Gittins index takes a recursion of its own, at each belief of an arm.
    let priceOfShare (player: Player) : int =
        match (Players.inLibrary player).Definition with
        | :? R2Bandit.Policies.GittinsPolicy -> 15_000
        | _ -> 300

    let price (player: Player) (at: Position) : float =
        match truncation with
        | Some limit ->
            LatticePrice.fast [ player ] (LatticePrice.pullsLeft limit at.Belief)
            + float (priceOfShare player)
        | None when at.Joint |> Option.exists _.Shown.IsExact -> 5e4
        | None when not (hasLadder at.Belief && Players.alwaysLearns player) -> 1e6
        | None when Quantities.familyOf at.Belief = Family.Gaussian -> 2.5e5
        | None -> 5e5

    /// A belief that the library refuses is a case with no value, not the end of the search.
    let attempt (at: Position) (ask: IReadOnlyList<R2Bandit.Belief> -> 'T) : 'T option =
        try
            match at.Belief, at.Joint with
            | _, Some model -> Some(ask (Joint.toLibrary model))
            | Independent arms, _ -> Some(ask (Array.ofList (List.map Bridge.toLibrary arms)))
            | _ -> None
        with :? R2Bandit.BanditInputException as refusal ->
            obstacle <- Some refusal.Message
            None

    let solve (player: Player) (at: Position) : R2Bandit.PolicyResult option =
        if known.Count > 20_000 then
            known.Clear()

        if not (known.ContainsKey((player, at))) then
            known[(player, at)] <-
                attempt at (fun arms ->
                    meter.Charge(int (min 1e9 (price player at)))
                    R2Bandit.Solver.Solve(arms, [| Players.inLibrary player |], options, control).Policies[0])

        known[(player, at)]

    /// The last reason that the library gave for having no answer.
    member _.Obstacle: string option = obstacle

    member _.Of (player: Player) (at: Position) : Estimate =
        match solve player at with
        | Some result when result.IncompleteLearning -> Estimate.infinite
        | Some result when result.Value.HasValue && (result.Outcome.IsKnownFinite || truncation.IsSome) ->
            let value = result.Value.Value

            Estimate.within
                (errorsAllowed * result.ValueError.GetValueOrDefault()
                 + Rounding.ofValue at.Belief * value)
                (Float value)
        | Some result ->
            let reason =
                if result.Value.HasValue then
                    "its estimate does not show that it is finite"
                else
                    (defaultArg (Option.ofObj result.Outcome.Reason) result.Method).TrimEnd '.'

            obstacle <- Some $"The library has no value for %s{Players.name player}: %s{reason}."
            Estimate.undefined
        | None -> Estimate.undefined

    /// The first arm's share under a policy that only the library knows, and that needs no value.
    member _.ShareOf (player: Player) (at: Position) : Estimate =
        let belief = at.Belief

        // A share may be a difference of regrets over a gap. This is the least gap, in the size of the terms.
        let closest (arms: IReadOnlyList<R2Bandit.Belief>) =
            List.allPairs (Beliefs.means belief) (Beliefs.means belief)
            |> List.filter (fun (one, other) -> one < other)
            |> List.fold (fun least (one, other) -> min least (float (other - one))) infinity
            |> fun gap -> gap / (arms |> Seq.sumBy (fun arm -> abs arm.Mean + sqrt arm.Variance))

        let share (arms: IReadOnlyList<R2Bandit.Belief>) =
            meter.Charge(priceOfShare player)
            let policy = R2Bandit.Solver.Prepare(arms, Players.inLibrary player, null, control)

            let shares =
                match arms with
                | :? R2Bandit.JointPrior as joint -> policy.AllocateAt joint
                | _ ->
                    let shares = Array.zeroCreate arms.Count
                    policy.Allocate(System.ReadOnlySpan(Array.ofSeq arms), System.Span shares)
                    shares

            Estimate.within (min 1.0 (Judge.amplified.Allowed + 1e-11 / closest arms)) (Float shares[0])

        attempt at share |> Option.defaultValue Estimate.undefined

    /// The first arm's share and the regularizer of a policy that a value guides, for two arms. Both follow from the
    /// difference of the arms' benefits. A benefit is about a squared regret at most, and is taken to be known to ten
    /// times the value's relative error.
    member _.GuidedBy (player: Player) (belief: Belief) : Estimate * Estimate =
        match solve player { Belief = belief; Joint = None } with
        | Some result when hasLadder belief && result.Value.GetValueOrDefault() > 0.0 ->
            let relative =
                max 0.01 (10.0 * result.ValueError.GetValueOrDefault infinity / result.Value.Value)

            let slip =
                relative * (Beliefs.armRegrets belief |> List.sumBy (fun d -> float d ** 2.0))

            let gap = abs (float (Beliefs.gap belief))

            Estimate.within (min 1.0 (slip / (2.0 * gap * gap))) (Float result.Allocation[0]),
            Estimate.within (slip / gap) (Float(result.Regularizer.GetValueOrDefault nan))
        | _ ->
            obstacle <- Some "With no truncation, a share that a value guides needs two Beta or Gaussian arms."
            Estimate.undefined, Estimate.undefined
