/// The first page of docs/formulas: a reading order, what rests on what, and the paper's numbers.
module internal R2Bandit.Verification.Index

open System.Text.RegularExpressions
open R2Bandit.Verification.Markdown

/// The main results, each with those that it rests on.
let private foundations: (string * string list) list =
    [
        "regret-bound", [ "squared-regret" ]
        "proposition-1", [ "squared-regret" ]
        "bellman-equation", [ "squared-regret" ]
        "online-form", [ "bellman-equation" ]
        "ids", [ "online-form" ]
        "theorem-1", [ "online-form" ]
        "proposition-2", [ "theorem-1" ]
        "proposition-3", [ "theorem-1" ]
        "proposition-6", [ "bellman-equation" ]
        "proposition-4", [ "bellman-equation" ]
        "proposition-5", [ "proposition-4" ]
        "policy-improvement", [ "bellman-equation"; "proposition-1" ]
        "convex-envelope", [ "bellman-equation" ]
    ]

/// "proposition-3" as "Proposition 3".
let private spoken (name: string) : string =
    name[..0].ToUpperInvariant() + name[1..].Replace('-', ' ')

let private diagram () : string list =
    let node (name: string) = name.Replace("-", "")

    [
        "```mermaid"
        "flowchart LR"
        for name in
            foundations
            |> List.collect (fun (result, bases) -> bases @ [ result ])
            |> List.distinct do
            $"  %s{node name}[\"%s{(Catalogue.explain name).Title}\"]"
        for result, bases in foundations do
            for basis in bases do
                $"  %s{node basis} --> %s{node result}"
        "```"
        ""
    ]

let private paperNumbers (topics: Topic list) : string list list =
    [
        for kind in [ "theorem"; "proposition"; "algorithm"; "equation" ] do
            [
                for topic in topics do
                    for name in topic.Name :: topic.Aliases do
                        if Regex.IsMatch(name, $@"^%s{kind}-\d+$") then
                            [ spoken name; pageLink topic.Title topic ]
            ]
            |> List.sortBy (fun row -> row.Head.Length, row.Head)
    ]
    |> List.concat

let lines () : string list =
    let item (topic: Topic) =
        let number =
            1
            + List.findIndex (fun (entry: Explanation) -> entry.Name = topic.Name) Catalogue.contents

        let related =
            match List.map fst (topic.Related()) with
            | [] -> ""
            | names -> $""" Also here: %s{String.concat ". " names}."""

        $"%d{number}. %s{pageLink topic.Title topic} (%s{code topic.Name}). %s{prose topic.Meaning}%s{related}"

    [
        yield! notice @ heading 1 "Formulas and theorems"
        yield!
            paragraph
                "These pages follow Qu, Namkoong and Zeevi, \"A Broader View of Thompson Sampling\" (arXiv 2510.07208). \
                 Their formulas are printed from the code that `r2bandit verify` checks and proves, and \
                 `r2bandit explain NAME` shows them in a terminal. See also the [notation](notation.md), \
                 [the paper's numbers](#the-papers-numbers), and [where the paper needs care](../paper-notes.md)."
        yield!
            paragraph
                "The short way through is [squared regret](squared-regret.md), [its bound](regret-bound.md), \
                 [the Bellman equation](bellman-equation.md), [the online form](online-form.md) and \
                 [Theorem 1](theorem-1.md). An arrow leads from a result to one that rests on it."
        yield! diagram () @ heading 2 "In reading order"
        yield!
            paragraph
                "Equation (9.2) is the second on page 9. A number with no point, as in Equation 3, is the paper's."
        for chapter, topics in Catalogue.chapters do
            yield! heading 3 chapter @ List.map item topics @ [ "" ]
        yield! heading 2 "The paper's numbers"
        yield! table [ "In the paper"; "Page" ] (paperNumbers (List.collect snd Catalogue.chapters))
        yield! paragraph "[`r2bandit reproduce`](../reproduce.md) draws the paper's figures."
    ]
