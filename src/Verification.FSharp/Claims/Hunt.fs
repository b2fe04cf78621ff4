namespace R2Bandit.Verification

open System.Collections.Generic
open FsCheck.FSharp
open R2Bandit.Spec

/// Looks for a prior at which a claim is false: at random, then by climbing from the closest cases.
[<Sealed>]
type internal Hunt(name: string, subject: Subject, search: Search, run: R2Bandit.RunControl) =
    /// Tuned, in the meter's units: what drawing, climbing and simplifying may each spend unless cases are asked for.
    static let drawing, climbing, simplifying = 3_000_000L, 2_000_000L, 1_500_000L

    /// Tuned: "false claims are caught from every seed" in the tests guards these.
    static let usualCases, climbsForEachFamily, stepsOfEachClimb = 3000, 8, 250

    let regions = Regions.all subject
    let count = Runner.caseCount usualCases search
    let meter = Meter run.Cancellation
    let values = Values(Regions.truncation subject, meter)
    let random = System.Random(int (search.Seed ^^^ (search.Seed >>> 32)))

    let mutable tally =
        Runner.blank name "a bound on the rounding error, relative to each quantity and carried through the expression"

    let mutable violation: (Belief * Outcome) option = None
    let mutable tightest: (Belief * Outcome) option = None

    let sample (draw: FsCheck.Gen<Belief>) : Belief =
        draw
        |> Gen.sampleWithSeed (FsCheck.Rnd(uint64 (random.NextInt64()))) 1 1
        |> Array.head

    let decide (belief: Belief) : Outcome =
        Evaluation.decide values meter subject.Statement belief

    let admits (belief: Belief) : bool = regions |> List.exists _.Admits(belief)

    let holds (outcome: Outcome) : bool =
        outcome.Truth = Truth.True || outcome.Truth = Truth.Nearly

    /// How loosely an inequality holds. Against a bare zero every margin may be 1, and then the difference decides.
    let slack (outcome: Outcome) : float * float =
        match outcome.Settled with
        | Some sides when outcome.Margin >= 1.0 -> 1.0, abs (float (sides.Left - sides.Right))
        | _ -> max outcome.Margin 0.0, 0.0

    let visit (belief: Belief) : Outcome =
        let outcome = decide belief

        let isInequality =
            outcome.Settled |> Option.exists (fun each -> each.Signs <> Signs.Zero)


        if outcome.Truth = Truth.False then
            violation <- Some(belief, outcome)
        elif
            holds outcome
            && isInequality
            && tightest |> Option.forall (fun (_, best) -> slack outcome < slack best)
        then
            tightest <- Some(belief, outcome)

        outcome

    let miss (outcome: Outcome) : float =
        match outcome.Settled with
        | Some sides when outcome.Margin < 0.0 ->
            float (abs (sides.Left - sides.Right) / max (abs sides.Left) (abs sides.Right))
        | _ -> 0.0

    let record (outcome: Outcome) : unit =
        tally <-
            if holds outcome then
                // Beside a bare zero, only the terms that cancel give the error a scale.
                { tally with
                    Holds = true
                    Cases = tally.Cases + 1
                    Exact = tally.Exact && outcome.Exact
                    WorstError = max tally.WorstError (min (miss outcome) (2.0 * abs outcome.Margin))
                }
            elif outcome.Truth = Truth.False then
                tally
            else
                { tally with
                    Undefined = tally.Undefined + 1
                }

    /// Where a climb can start. At an equality no small step tells which way is down.
    let isFoothold (outcome: Outcome) : bool =
        (outcome.Truth = Truth.True || outcome.Truth = Truth.Idle)
        && outcome.Margin > 0.0

    /// Draws from each family in turn, and gives back the closest cases of each.
    let draw () : (Belief * Outcome) list list =
        let spent = Array.zeroCreate<int64> regions.Length
        let closest = [| for _ in regions -> List<Belief * Outcome>() |]
        let mutable drawn = 0

        while drawn < count && violation.IsNone do
            let family = drawn % regions.Length

            if search.Cases.IsSome || spent[family] < drawing / int64 regions.Length then
                let before, belief = meter.Spent, sample regions[family].Draw
                let outcome = visit belief
                record outcome
                spent[family] <- spent[family] + meter.Spent - before

                if isFoothold outcome && closest[family].Count < usualCases then
                    closest[family].Add(belief, outcome)

            drawn <- drawn + 1
            run.Checkpoint(0.7 * float drawn / float count)

        // The very closest often crowd around one harmless limit, so later starts come from further down the list.
        [
            for cases in closest do
                let ranked =
                    cases
                    |> Seq.distinctBy (snd >> _.Margin)
                    |> Seq.sortBy (snd >> _.Margin)
                    |> Array.ofSeq

                [
                    for climb in 0 .. climbsForEachFamily - 1 do
                        yield! Option.toList (Array.tryItem ((1 <<< climb) - 1) ranked)
                ]
        ]

    let rec climb (limit: int64) (steps: int) (belief: Belief, outcome: Outcome) : unit =
        if steps > 0 && violation.IsNone && meter.Spent < limit then
            let next = sample (Moves.near belief)

            match (if admits next then visit next else outcome) with
            | closer when isFoothold closer && closer.Margin < outcome.Margin -> climb limit (steps - 1) (next, closer)
            | _ -> climb limit (steps - 1) (belief, outcome)

    /// Takes simpler priors for as long as they keep what matters about this one.
    let simplified (keeps: Outcome -> bool) (start: Belief * Outcome) : Belief * Outcome =
        let limit = meter.Spent + simplifying

        let firstOf (candidates: Belief seq) =
            candidates
            |> Seq.takeWhile (fun _ -> meter.Spent < limit)
            |> Seq.filter admits
            |> Seq.map (fun belief -> belief, decide belief)
            |> Seq.tryFind (snd >> keeps)

        let rec shrink (steps: int) (case: Belief * Outcome) =
            match
                (if steps > 0 then
                     firstOf (Priors.simplerBelief (fst case))
                 else
                     None)
            with
            | Some simpler -> shrink (steps - 1) simpler
            | None -> case

        firstOf (seq { for digits in 1 .. Extremes.Digits - 1 -> Moves.rounded digits (fst start) })
        |> Option.defaultValue start
        |> shrink 100

    let shown (belief: Belief, outcome: Outcome) : Counterexample =
        let sides = outcome.Settled.Value

        {
            At =
                Display.belief belief
                + (if subject.NeedsLattice then
                       $" --truncation %d{Regions.truncation subject}"
                   else
                       "")
            Problem =
                if outcome.Truth = Truth.Nearly then
                    Judge.describe true sides.Left Signs.Zero sides.Right + ", but for rounding"
                else
                    Judge.describe (outcome.Truth <> Truth.False) sides.Left sides.Signs sides.Right
            Left = float sides.Left
            Right = float sides.Right
        }

    member _.IsRefuted: bool = violation.IsSome

    member _.HasWitness: bool = tally.Holds

    member _.Search() : unit =
        let starts = draw ()
        let climbs = List.sumBy List.length starts

        for start in List.concat starts do
            climb (meter.Spent + climbing / int64 climbs) (min stepsOfEachClimb count) start

        // A condition that no draw met may have been met on a climb.
        if not tally.Holds then
            tightest |> Option.iter (snd >> record)

    /// Puts priors that a solver suggests to the spec. Only its answer counts.
    member _.Replay(suspects: Belief list) : unit =
        for belief in suspects do
            if violation.IsNone && admits belief then
                Some(visit belief) |> Option.filter holds |> Option.iter record

    /// The verdict, and for an inequality that holds the case that came closest to breaking it.
    member _.Conclude() : Verdict * Counterexample option =
        match violation with
        | Some found ->
            let _, outcome as simplest =
                simplified (fun outcome -> outcome.Truth = Truth.False) found

            { tally with
                Holds = false
                Cases = tally.Cases + 1
                Exact = outcome.Exact
                WorstError = miss outcome
                Counterexample = Some(shown simplest)
            },
            None
        | None ->
            let asTight (best: Outcome) (outcome: Outcome) =
                let (margin, difference), (bestMargin, bestDifference) = slack outcome, slack best

                holds outcome
                && margin <= 1.001 * bestMargin
                && difference <= 1.001 * bestDifference

            { tally with
                Exact = tally.Exact && tally.Holds
            },
            tightest
            |> Option.map (fun case -> shown (simplified (asTight (snd case)) case))
