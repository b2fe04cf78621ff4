/// The Markdown under docs/formulas, from the catalogue.
module internal R2Bandit.Verification.Pages

open R2Bandit.Verification.Markdown

/// What a page takes from the rest of the repository.
type Surroundings =
    {
        /// The file, from the root of the repository, that defines a spec module.
        SourceOf: string -> string
        /// The caption of a topic's figure, if it has one. The drawing is figures/NAME.svg.
        CaptionOf: string -> string option
    }

/// The equations of one page, in order. The second of the ninth page is (9.2).
type private Numbering(page: int) =
    let mutable count = 0

    member _.Next() : string =
        count <- count + 1
        $"%d{page}.%d{count}"

let private passage (numbers: Numbering) (each: Passage) : string list =
    paragraph (prose each.Words)
    @ List.collect (fun formula -> display (numbers.Next()) formula) each.Formulas

let private example (entry: Explanation) (caption: string option) : string list =
    // A list, since a table does not narrow to fit beside a figure.
    let worked =
        paragraph (escaped entry.Example)
        @ bullets [ for label, value in entry.WorkExample() -> escaped $"%s{label}: %s{value}" ]

    match caption with
    | None -> worked
    | Some text ->
        [
            $"""<img src="figures/%s{entry.Name}.svg" align="right" alt="%s{entry.Title}">"""
            ""
        ]
        @ worked
        @ paragraph ("**Figure.** " + prose text)
        @ [ """<br clear="all">"""; "" ]

let private standing (topic: Topic) : string list =
    let proved, sampled =
        topic.Steps()
        |> List.partition (Standing.provedFor Catalogue.checks >> Option.isSome)

    let sentence (verdict: string) (steps: Passage list) =
        match steps |> List.choose _.Check |> List.distinct |> List.map code with
        | [] -> ""
        | [ only ] -> $" The step %s{only} is %s{verdict}."
        | names ->
            $""" The steps %s{String.concat ", " names[.. names.Length - 2]} and %s{List.last names} are %s{verdict}."""

    escaped (Standing.ofResult Catalogue.checks topic)
    + sentence "[proved](../methods/proofs.md)" proved
    + sentence "checked" sampled
    |> paragraph

let private statementHeading (source: string) : string =
    if source = Topic.NotInPaper then
        "Statement (not in the paper)"
    elif source.StartsWith "Section" then
        $"Statement (the paper's %s{source})"
    else
        source

let private checkRow (check: Check) : string list =
    [
        code check.Name
        check.Theorem |> Option.fold (fun _ theorem -> escaped theorem.Covers) ""
        escaped check.Tolerance.Reason
        check.Mistakes |> List.map (fst >> escaped) |> String.concat "; "
    ]

let private reference (around: Surroundings) (entry: Explanation) : string list =
    let link (name: string) =
        $"[%s{code name}](../../%s{around.SourceOf(name.Split('.').[0])})"

    let listed (show: string -> string) = List.map show >> String.concat ", "

    paragraph $"In the spec: %s{listed link entry.Spec}. In the library: %s{listed code entry.Library}."
    @ table [ "Check"; "Proved for"; "Tolerance"; "Wrong variants that it catches" ] (List.map checkRow entry.Checkers)
    |> folded $"The code, and what <code>r2bandit verify %s{entry.Name} --prove</code> runs"

let private page (around: Surroundings) (number: int) (entry: Explanation) (next: Explanation option) : string list =
    let topic, passages = entry.Topic, List.collect (passage (Numbering number))

    let onward =
        [ for each in Option.toList next -> "Next: " + pageLink each.Title each.Topic ]

    List.concat
        [
            notice
            heading 1 topic.Title
            paragraph (prose topic.Meaning)
            heading 2 (statementHeading topic.Source)
            passages (topic.Statement())
            paragraph (prose topic.Conditions)
            heading 2 "The idea"
            passages (topic.Steps())
            heading 2 "Example"
            example entry (around.CaptionOf topic.Name)
            heading 2 "Proved or checked"
            standing topic
            for name, related in topic.Related() do
                heading 2 $"Also: %s{name}" @ passages related
            heading 2 "Symbols"
            bullets (List.map prose (Legend.entries topic))
            reference around entry
            paragraph (String.concat " · " ("[All formulas](README.md)" :: "[Notation](notation.md)" :: onward))
        ]

/// Each page's file name and text.
let all (around: Surroundings) : (string * string) list =
    let entries = Catalogue.contents

    ("README", Index.lines ())
    :: [
        for at, entry in List.indexed entries -> entry.Name, page around (at + 1) entry (List.tryItem (at + 1) entries)
    ]
    |> List.map (fun (name, lines) -> name + ".md", String.concat "\n" lines)
