namespace R2Bandit.Verification

open R2Bandit.Spec

/// Looks for a case in which a claim is false, and keeps the tally.
[<Sealed>]
type internal Hunt(name: string, subject: Subject, search: Search, run: R2Bandit.RunControl) =
    static let usualCases = 3000

    let hasNoTruncation = subject.NeedsLattice && subject.Untruncated

    let isSlow =
        hasNoTruncation || subject.Depth > 1 || subject.NeedsLattice && subject.Arms > 2

    /// Tuned, in the meter's units: what drawing, climbing and simplifying may each spend unless cases are asked for.
    let drawing, climbing, simplifying =
        if isSlow then
            7_000_000L, 5_000_000L, 3_000_000L
        else
            3_000_000L, 2_000_000L, 1_500_000L

    let regions = Regions.all subject
    let count = Runner.caseCount usualCases search
    let meter = Meter run.Cancellation
    let referee, coverage = Referee(subject, meter, run), Coverage()
    let isOneCase = subject.At.IsSome && subject.Variables.IsEmpty

    let mutable tally =
        Runner.blank
            name
            (if hasNoTruncation then
                 "twice each solver's estimate of its error, and a bound on rounding, carried through the expression"
             else
                 "a bound on the rounding error, relative to each quantity and carried through the expression")

    let mutable violation: (Case * Outcome) option = None
    let mutable tightest: (Case * Outcome) option = None
    let mutable suspicion: string option = None

    let slack = Findings.slack subject

    let holds (outcome: Outcome) : bool =
        outcome.Truth = Truth.True || outcome.Truth = Truth.Nearly

    let isTighter (case: Case) (outcome: Outcome) : bool =
        outcome.Settled
        |> Option.exists (fun sides -> sides.Signs <> Signs.Zero || isOneCase)
        && tightest |> Option.forall (fun best -> slack case outcome < (best ||> slack))

    /// A counterexample counts only once the most careful evaluation agrees.
    let visit (case: Case) : Outcome =
        let outcome =
            match (if isOneCase then None else Some(referee.Decide case)) with
            | Some first when first.Truth <> Truth.False -> first
            | _ -> fst (referee.Confirm case)

        if outcome.Truth = Truth.False then
            violation <- Some(case, outcome)
        elif holds outcome then
            coverage.Add case.Prior

            if isTighter case outcome then
                tightest <- Some(case, outcome)

        outcome

    let walk =
        Walk(subject, regions, meter, search.Seed, visit, (fun () -> violation.IsSome))

    let record (outcome: Outcome) : unit =
        tally <-
            if holds outcome then
                // Beside a bare zero, only the terms that cancel give the error a scale.
                { tally with
                    Holds = true
                    Cases = tally.Cases + 1
                    Exact = tally.Exact && outcome.Exact
                    WorstError = max tally.WorstError (min (Findings.miss outcome) (2.0 * abs outcome.Margin))
                }
            elif outcome.Truth = Truth.False then
                tally
            else
                { tally with
                    Undefined = tally.Undefined + 1
                }

    /// A joint prior cannot be written as arms, so the other families get a short turn to give a counterexample too.
    let preferArms () : unit =
        match violation, regions |> List.filter (fun region -> region.Family <> Family.Finite) with
        | Some(case, _), (_ :: _ as others) when case.Prior.IsFinite ->
            let hasArms () =
                (fst violation.Value).Prior.IsIndependent

            let again = Walk(subject, others, meter, search.Seed, visit, hasArms)
            again.Draw(min count 600, simplifying, (fun _ _ -> ())) |> ignore
        | _ -> ()

    let simplified = Shrinking.simplified (subject, walk, referee) (meter, simplifying)

    let replay (suspects: Case list) : (Case * Outcome) list =
        [
            for case in List.collect (Leads.completed subject) suspects do
                if violation.IsNone && Regions.covers subject case.Prior then
                    let outcome = visit case

                    if holds outcome then
                        record outcome

                    case, outcome
        ]

    let refuted (found: Case * Outcome) : Verdict * Findings =
        let simplest, _ = simplified (fun _ outcome -> outcome.Truth = Truth.False) found

        let case, (outcome, isUnconfirmed) =
            match referee.Confirm simplest with
            | { Truth = Truth.False }, _ as confirmed -> simplest, confirmed
            | _ -> fst found, (snd found, subject.NeedsLattice)

        { tally with
            Holds = false
            Cases = tally.Cases + 1
            Exact = outcome.Exact
            WorstError = Findings.miss outcome
            Counterexample = Some(Findings.shown subject case outcome)
        },
        { Findings.none with
            Cautions =
                [
                    if isUnconfirmed then
                        "Its values are the fast library's: the spec cannot confirm them here."
                ]
            Scenarios =
                if subject.At.IsNone then
                    Display.scenarioFile case.Prior
                else
                    None
        }

    let unrefuted () : Verdict * Findings =
        let asTight (best: Case * Outcome) (case: Case) (outcome: Outcome) =
            let bestRank, bestMargin, bestDifference = best ||> slack

            holds outcome
            && (let rank, margin, difference = slack case outcome

                rank <= bestRank
                && margin <= 1.001 * bestMargin
                && difference <= 1.001 * bestDifference)

        let isUntrusted = subject.At |> Option.exists (Rounding.isTrusted >> not)

        { tally with
            Exact = tally.Exact && tally.Holds
        },
        { Findings.none with
            Tightest =
                tightest
                |> Option.map (fun best ->
                    if isOneCase || hasNoTruncation then
                        best
                    else
                        simplified (asTight best) best)
                |> Option.map (fun (case, outcome) -> Findings.shown subject case outcome)
            Searched =
                if isOneCase || not tally.Holds then
                    None
                elif subject.At.IsSome then
                    Some $"%d{coverage.Count} values"
                else
                    Some $"%d{coverage.Count} priors, with %s{coverage.Spans}"
            Cautions =
                [
                    yield! Option.toList suspicion

                    if not tally.Holds then
                        yield! Option.toList referee.Obstacle

                        if isUntrusted then
                            "The belief is too extreme for the spec's floats to say which arm is the best."
                ]
        }

    member _.IsRefuted: bool = violation.IsSome

    member _.HasWitness: bool = tally.Holds

    member _.Search() : unit =
        let drawn (turn: int) (outcome: Outcome option) =
            Option.iter record outcome
            run.Checkpoint(0.7 * float (turn + 1) / float count)

        if isOneCase then
            record (visit { Prior = subject.At.Value; Given = [] })
        else
            if
                hasNoTruncation
                && subject.Arms = 2
                && subject.At.IsNone
                && regions.Head.Family = Family.Beta
            then
                replay (Leads.scouted subject regions.Head (count, search.Seed) run) |> ignore

            let ranked =
                walk.Draw(
                    count,
                    (if search.Cases.IsSome then
                         System.Int64.MaxValue
                     else
                         drawing),
                    drawn
                )

            walk.Climb(ranked, (if isSlow && subject.NeedsLattice then 2 else 8), climbing, count)
            |> ignore

            // A condition that no draw met may have been met on a climb.
            if not tally.Holds then
                tightest |> Option.iter (snd >> record)

            preferArms ()

    /// Puts cases that may meet the claim's conditions to the spec.
    member _.Witness(cases: Case list) : unit = replay cases |> ignore

    /// Puts a solver's counterexamples to the spec, wherever they lie, and climbs from them. Only its answer counts.
    member _.Replay(suspects: Case list) : unit =
        let tried = replay suspects
        walk.Climb([ tried ], 3, climbing / 2L, count) |> ignore

        let place (case: Case) =
            Findings.given case + "the prior is " + Findings.at subject case.Prior

        suspicion <-
            match tried |> List.tryFind (fun (_, outcome) -> outcome.Truth = Truth.Undefined), tried with
            | Some(case, _), _ ->
                Some $"The solver expects it to fail where %s{place case}. The spec cannot decide it there."
            | _, (case, _) :: _ ->
                Some
                    $"The solver could not rule out a failure where %s{place case}. The spec finds none there, so the \
                      solver may only know too little."
            | _ -> None

    /// The verdict, with a counterexample that is as simple as it can be made.
    member _.Conclude() : Verdict * Findings =
        let verdict, findings =
            violation |> Option.map refuted |> Option.defaultWith unrefuted

        let sides =
            [
                if isOneCase then
                    let case = { Prior = subject.At.Value; Given = [] }
                    for outcome in referee.Each case -> Findings.shown subject case outcome
            ]

        let ties =
            [
                if Option.exists Joint.hasTies subject.Joint then
                    "In some scenario two arms tie for the best. Chances and information count it for the later arm, \
                     as the paper does; values, like solve, split it evenly."
            ]

        verdict,
        { findings with
            Sides = sides
            Cautions = findings.Cautions @ ties
        }
