/// Cases that something other than the search itself points to.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Leads

open FsCheck.FSharp
open R2Bandit.Spec

/// Values with no truncation are too slow to search with. A lattice with room to spare is a hundred times quicker,
/// and near enough to show where to look.
let scouted (subject: Subject) (region: Region) (count: int, seed: uint64) (run: R2Bandit.RunControl) : Case list =
    let truncated =
        { subject with
            Truncation = Some 48
            Untruncated = false
        }

    let meter = Meter run.Cancellation

    let admits (belief: Belief) =
        region.Admits belief
        && Bridge.armsOf belief |> List.forall (fun arm -> Arms.count arm <= 12R)

    let roomy =
        { region with
            Draw = Gen.filter admits region.Draw
            Admits = admits
        }

    let decide = Referee(truncated, meter, run).Decide

    let walk = Walk(truncated, [ roomy ], meter, seed, decide, (fun () -> false))

    let ranked = walk.Draw(count, 1_500_000L, (fun _ _ -> ()))
    walk.Climb(ranked, 3, 3_000_000L, count) |> List.truncate 2

/// The case with a value for each variable, in their order. One that is left out is tried across its range.
let completed (subject: Subject) (case: Case) : Case list =
    let values (variable: Variable) =
        match case.Given |> List.tryFind (fst >> (=) variable.Name) with
        | Some(_, value) when variable.Low <= value && value <= variable.High -> [ value ]
        | _ -> [ variable.Low; variable.High; (variable.Low + variable.High) / 2R ]

    let extend (variable: Variable) (rests: (string * Real) list list) =
        List.truncate
            27
            [
                for rest in rests do
                    for value in values variable -> (variable.Name, value) :: rest
            ]

    let prior =
        match case.Prior with
        | Finite scenarios -> Finite(scenarios |> List.filter (fun each -> each.Probability <> 0R))
        | other -> other

    [
        for given in List.foldBack extend subject.Variables [ [] ] -> { Prior = prior; Given = given }
    ]
