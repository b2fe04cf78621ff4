namespace R2Bandit.Verification

open System.Collections.Generic
open FsCheck.FSharp
open R2Bandit.Spec

/// Random search, then hill climbing from the cases that came closest to a violation. `visit` decides a case.
[<Sealed>]
type internal Walk
    (subject: Subject, regions: Region list, meter: Meter, seed: uint64, visit: Case -> Outcome, isOver: unit -> bool) =
    /// Tuned: "false claims are caught from every seed" in the tests guards these.
    static let mostKept, stepsOfEachClimb = 3000, 250

    let random = System.Random(int (seed ^^^ (seed >>> 32)))

    let constants =
        List.distinct
            [
                for part in Seq.collect Tree.parts (Tree.sides subject.Statement) do
                    match part with
                    | Node.Number number -> float number
                    | _ -> ()
            ]
        |> List.filter System.Double.IsFinite

    let sample (draw: FsCheck.Gen<'T>) : 'T =
        draw
        |> Gen.sampleWithSeed (FsCheck.Rnd(uint64 (random.NextInt64()))) 1 1
        |> Array.head

    let admits (case: Case) : bool =
        regions |> List.exists _.Admits(case.Prior)
        && (subject.Variables, case.Given)
           ||> List.forall2 (fun variable (_, value) -> variable.Low <= value && value <= variable.High)

    /// Where a climb can start. At an equality no small step tells which way is down.
    let isFoothold (outcome: Outcome) : bool =
        outcome.Truth = Truth.False
        || (outcome.Truth = Truth.True || outcome.Truth = Truth.Idle)
           && outcome.Margin > 0.0

    /// The margin, which is all but 1 where one side dwarfs the other. There the decades between them tell the way.
    let byMargin (outcome: Outcome) : float =
        match outcome.Settled with
        | Some sides when outcome.Truth = Truth.True && outcome.Margin > 0.99 ->
            let sizes = [ abs (float sides.Left); abs (float sides.Right) ]
            let decades = log10 (List.max sizes) - log10 (max 1e-320 (List.min sizes))
            0.99 + 1e-4 * min 1000.0 decades
        | _ -> outcome.Margin

    /// A margin also vanishes where one term dwarfs the rest on both sides, which is harmless. This measure does not.
    let byLeastTerm (outcome: Outcome) : float =
        match outcome.Settled with
        | Some sides when outcome.Truth = Truth.True ->
            let ratio = abs (float (sides.Left - sides.Right)) / sides.LeastTerm
            if ratio < 1e300 then log (1.0 + ratio) / 700.0 else 1.0
        | _ -> outcome.Margin

    let measures =
        if
            Tree.sides subject.Statement
            |> List.exists (fun side -> (Tree.terms side).Length > 1)
        then
            [ byMargin; byLeastTerm ]
        else
            [ byMargin ]

    let closer (distance: Outcome -> float) (best: Case * Outcome) (next: Case option) : (Case * Outcome) option =
        next
        |> Option.filter (fun case -> not (isOver ()) && admits case)
        |> Option.map (fun case -> case, visit case)
        |> Option.filter (fun (_, outcome) -> isFoothold outcome && distance outcome < distance (snd best))

    let climb (limit: int64) (steps: int) (distance: Outcome -> float, start: Case * Outcome) : Case * Outcome =
        // A step that helps is doubled for as long as it does.
        let rec along (direction: float -> Case option) (times: float) (best: Case * Outcome) =
            match
                (if meter.Spent < limit && times < 1e6 then
                     closer distance best (direction times)
                 else
                     None)
            with
            | Some better -> along direction (2.0 * times) better
            | None -> best

        let step (best: Case * Outcome) (_: int) =
            if isOver () || meter.Spent >= limit then
                best
            else
                along (sample (Moves.near subject (fst best))) 1.0 best

        let best = Seq.fold step start (seq { 1..steps })

        // A claim that fails only at an exact point is neared but never reached, so round numbers are tried too.
        if meter.Spent < limit || not subject.NeedsLattice then
            for digits in 1 .. Extremes.Digits - 1 do
                closer distance best (Moves.rounded subject digits (fst best)) |> ignore

        best

    let drawFrom (region: Region) : Case =
        let case =
            {
                Prior = sample region.Draw
                Given = [ for each in subject.Variables -> each.Name, sample (Extremes.inRange each) ]
            }

        if constants.IsEmpty || random.Next 8 > 0 then
            case
        else
            sample (Moves.toConstant constants subject case)
            |> Option.filter admits
            |> Option.defaultValue case

    member _.Admits(case: Case) : bool = admits case

    /// Draws from each family in turn, while it has some of its part of the budget left. `drawn` is told of each turn.
    /// It gives back each family's cases from which a climb can start.
    member _.Draw(count: int, budget: int64, drawn: int -> Outcome option -> unit) : (Case * Outcome) list list =
        let spent = Array.zeroCreate<int64> regions.Length
        let closest = [ for _ in regions -> List<Case * Outcome>() ]

        for turn in seq { 0 .. count - 1 } |> Seq.takeWhile (fun _ -> not (isOver ())) do
            let family = turn % regions.Length

            if spent[family] < budget / int64 regions.Length then
                let before, case = meter.Spent, drawFrom regions[family]
                let outcome = visit case
                spent[family] <- spent[family] + meter.Spent - before
                drawn turn (Some outcome)

                if isFoothold outcome && closest[family].Count < mostKept then
                    closest[family].Add(case, outcome)
            else
                drawn turn None

        List.map List.ofSeq closest

    /// Climbs from up to so many cases of each family, by each measure, for at most so many steps. The very closest
    /// cases often crowd around one harmless limit, so later starts come from further down the list.
    /// It gives back where the climbs ended, the closest first.
    member _.Climb(families: (Case * Outcome) list list, climbs: int, budget: int64, steps: int) : Case list =
        let starts =
            [
                for cases, distance in List.allPairs families measures do
                    let ranked =
                        cases
                        |> List.filter (snd >> isFoothold)
                        |> List.distinctBy (snd >> distance)
                        |> List.sortBy (snd >> distance)

                    for rank in 0 .. climbs - 1 do
                        for start in Option.toList (List.tryItem ((1 <<< rank) - 1) ranked) -> distance, start
            ]

        [
            for start in starts -> climb (meter.Spent + budget / int64 starts.Length) (min stepsOfEachClimb steps) start
        ]
        |> List.sortBy (snd >> byMargin)
        |> List.map fst
