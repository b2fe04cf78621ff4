/// The symbols that a page lists: those of its own "Symbols" section, and the common ones that it uses.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Legend

open System.Text.RegularExpressions

/// Greek and script letters, and Latin ones that are no part of a word. Σ is a sum.
let private lettersOf (mathematics: string) : Set<string> =
    Regex.Matches(mathematics, "(?<![A-Za-z])[A-Za-z](?![A-Za-z0-9])|[α-ωΑ-Ωℛℬℓ-[Σ]]")
    |> Seq.map _.Value
    |> Set.ofSeq

let private lettersInProse (text: string) : Set<string> =
    Regex.Matches(text, @"\$([^$]*)\$")
    |> Seq.map (fun found -> lettersOf found.Groups[1].Value)
    |> Set.unionMany

/// An entry starts with the letter that it defines, after a dollar sign.
let private letterOf (entry: string) : string = entry[1..1]

let private displayed (topic: Topic) : Set<string> =
    topic.Slots.Value
    |> List.collect _.Formulas
    |> List.map (_.Text >> lettersOf)
    |> Set.unionMany

let private spoken (topic: Topic) : Set<string> =
    topic.Outline |> List.collect snd |> List.map lettersInProse |> Set.unionMany

let entries (topic: Topic) : string list =
    let own = Outline.paragraphs "Symbols" topic.Outline

    let common =
        Outline.read "common-symbols"
        |> List.collect snd
        |> List.filter (fun entry -> not (List.contains (letterOf entry) (List.map letterOf own)))

    // An entry may itself use letters that need one.
    let rec covering (letters: Set<string>) =
        let listed = common |> List.filter (letterOf >> letters.Contains)
        let more = letters + Set.unionMany (List.map lettersInProse listed)
        if more = letters then listed else covering more

    covering (displayed topic + spoken topic) @ own

/// The letters of displayed formulas that neither the list nor the page's words mention.
let unexplained (topic: Topic) : Set<string> =
    displayed topic - spoken topic - Set.ofList (List.map letterOf (entries topic))
