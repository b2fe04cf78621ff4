/// Finds a topic by any of its names, however they are typed.
module internal R2Bandit.Verification.Names

open System.Text.RegularExpressions

/// "Prop. 3", "prop3" and "proposition-3" are one name, and "(3)" is equation 3.
let private plain (name: string) : string =
    let letters =
        Regex.Replace(name.ToLowerInvariant().Replace('ö', 'o').Replace('²', '2').Replace("iz", "is"), @"[\s._'-]", "")

    [
        "prop", "proposition"
        "thm", "theorem"
        "alg", "algorithm"
        "eqn?", "equation"
        @"(eqn?|equation)?\(", "equation"
    ]
    |> List.fold (fun (text: string) (short, long) -> Regex.Replace(text, $"^%s{short}(?=[0-9])", long)) letters
    |> _.TrimEnd(')')

let private spellings (topic: Topic) : string list =
    topic.Name :: topic.Title :: topic.Aliases |> List.map plain

let answersTo (name: string) (topic: Topic) : bool =
    List.contains (plain name) (spellings topic)

/// The fewest letters to add, drop or change.
let private distance (typed: string) (known: string) : int =
    let nextRow (above: int array) (letter: char) =
        Seq.indexed known
        |> Seq.scan
            (fun left (at, other) ->
                List.min [ left + 1; above[at + 1] + 1; above[at] + (if letter = other then 0 else 1) ])
            (above[0] + 1)
        |> Array.ofSeq

    Seq.fold nextRow [| 0 .. known.Length |] typed |> Array.last

/// The topics that were most likely meant: a name that holds what was typed, or is a few letters from it.
let nearMisses (name: string) (topics: Topic list) : Topic list =
    let typed = (plain name)[..59]

    let miss (known: string) =
        if typed.Length >= 3 && known.Contains typed then
            1
        else
            distance typed known

    [ for topic in topics -> topic, spellings topic |> List.map miss |> List.min ]
    |> List.filter (fun (_, letters) -> letters <= max 1 (typed.Length / 4))
    |> List.groupBy snd
    |> List.sortBy fst
    |> List.truncate 1
    |> List.collect (snd >> List.map fst)
