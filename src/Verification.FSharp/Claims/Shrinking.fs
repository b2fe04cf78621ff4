/// Makes a case as simple to write as it can be.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Shrinking

/// Takes simpler cases for as long as they keep what matters about this one.
let simplified
    (subject: Subject, walk: Walk, referee: Referee)
    (meter: Meter, budget: int64)
    (keeps: Case -> Outcome -> bool)
    (start: Case * Outcome)
    : Case * Outcome =
    let limit = meter.Spent + budget

    // A solver's case may lie where no search goes, and so may those that it is simplified through.
    let isAllowed (case: Case) =
        walk.Admits case
        || not (walk.Admits(fst start))
           && Regions.covers subject case.Prior
           && case.Given = (fst start).Given

    let firstOf (candidates: Case seq) =
        candidates
        |> Seq.takeWhile (fun _ -> meter.Spent < limit)
        |> Seq.filter isAllowed
        |> Seq.map (fun case -> case, referee.Decide case)
        |> Seq.tryFind (fun (case, outcome) -> keeps case outcome)

    let rec shrink (steps: int) (found: Case * Outcome) =
        match
            (if steps > 0 then
                 firstOf (Moves.simpler subject (fst found))
             else
                 None)
        with
        | Some better -> shrink (steps - 1) better
        | None -> found

    firstOf (
        seq { 1 .. Extremes.Digits - 1 }
        |> Seq.choose (fun digits -> Moves.rounded subject digits (fst start))
    )
    |> Option.defaultValue start
    |> shrink 100
