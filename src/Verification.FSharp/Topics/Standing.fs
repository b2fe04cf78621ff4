/// Whether what a page shows is proved, or only checked.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Standing

/// What a passage's claim is proved for, if its check has a proof.
let provedFor (checks: Check list) (passage: Passage) : string option =
    checks
    |> List.tryFind (fun check -> Some check.Name = passage.Check)
    |> Option.bind _.Theorem
    |> Option.map _.Covers

let ofResult (checks: Check list) (topic: Topic) : string =
    let claims = topic.Result() |> List.filter _.Check.IsSome |> List.distinctBy _.Check

    match List.choose (provedFor checks) claims with
    | [] -> "The statement is checked on random cases. The toolkit does not prove it."
    | [ covers ] when claims.Length = 1 -> $"""The statement is proved for %s{covers.Replace("; ", ", and for ")}."""
    | proofs when proofs.Length = claims.Length -> "Each line of the statement is proved."
    | _ -> "Part of the statement is proved, and the rest is checked on random cases."
