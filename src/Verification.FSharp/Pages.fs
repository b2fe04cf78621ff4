/// The Markdown under docs/formulas, from the catalogue.
module internal R2Bandit.Verification.Pages

open System.Text.RegularExpressions

let private notice =
    "<!-- Generated from src/Verification.FSharp/Topics. See docs/verify.md to change it. -->"

/// Outside `code`, the signs of mathematics must not be read as Markdown.
let private prose (text: string) : string =
    Regex.Replace(
        text,
        @"(`[^`]*`)|([*_|<~\[])",
        fun (found: Match) ->
            if found.Groups[1].Success then
                found.Value
            else
                @"\" + found.Value
    )

let private paragraph (text: string) : string list =
    [
        Regex.Replace(prose text, @"(.{1,120})(?: (?![-+>#=]|\d+\.)|$)", "$1\n").TrimEnd()
        ""
    ]

let private table (headings: string list) (rows: string list list) : string list =
    let line (cells: string list) = "| " + String.concat " | " cells + " |"
    List.map line (headings :: List.map (fun _ -> "---") headings :: rows) @ [ "" ]

let private code (name: string) : string = $"`%s{name}`"

let private checkRow (check: Check) : string list =
    [
        code check.Name
        prose check.Tolerance.Reason
        check.Mistakes |> List.map (fst >> prose) |> String.concat "; "
    ]

/// `sourceOf` gives the file, from the root of the repository, that defines a spec module.
let private page (sourceOf: string -> string) (entry: Explanation) : string list =
    let link (name: string) =
        $"[%s{code name}](../../%s{sourceOf (name.Split('.').[0])})"

    [
        yield! [ notice; ""; $"# %s{entry.Title}"; "" ]
        yield!
            [
                $"%s{entry.Source}. [Notation](notation.md) · [All formulas](README.md)"
                ""
                "## Statement"
                ""
            ]
        for formula in entry.Statement do
            yield! [ "```math"; formula.Latex.TrimEnd(); "```"; "" ]
        yield! [ "## Conditions"; "" ] @ paragraph entry.Conditions
        yield! [ "## Meaning"; "" ] @ paragraph entry.Meaning
        yield! [ "## Example"; "" ] @ paragraph entry.Example
        yield! table [ "Quantity"; "Value" ] [ for label, value in entry.WorkExample() -> [ prose label; prose value ] ]
        yield! [ "## In the code"; "" ]
        yield!
            table
                [ "Layer"; "Where" ]
                [
                    [ "Spec"; entry.Spec |> List.map link |> String.concat ", " ]
                    [ "Fast library"; entry.Library |> List.map code |> String.concat ", " ]
                ]
        yield! [ "## Checks"; ""; $"`r2bandit verify %s{entry.Name}` runs these."; "" ]
        yield! table [ "Check"; "Tolerance"; "Wrong variants that it catches" ] (List.map checkRow entry.Checkers)
    ]

let private index () : string list =
    let row (topic: Topic) =
        let names = topic.Name :: topic.Aliases |> List.map code |> String.concat ", "

        [ $"[%s{topic.Title}](%s{topic.Name}.md)"; names; topic.Source ]

    [
        yield! [ notice; ""; "# Formulas and theorems"; "" ]
        "Each page's formulas are printed from the spec, and `r2bandit explain NAME` shows the same in a terminal."
        "Start with the [notation](notation.md). The numbers refer to Qu, Namkoong and Zeevi,"
        "\"A Broader View of Thompson Sampling\" (arXiv 2510.07208);"
        "see also [where the paper needs care](../paper-notes.md)."
        ""
        for chapter, topics in Catalogue.chapters do
            yield!
                [ $"## %s{chapter}"; "" ]
                @ table [ "Page"; "Name"; "In the paper" ] (List.map row topics)
    ]

/// Each page's file name and text.
let all (sourceOf: string -> string) : (string * string) list =
    ("README", index ())
    :: [ for entry in Catalogue.contents -> entry.Name, page sourceOf entry ]
    |> List.map (fun (name, lines) -> name + ".md", String.concat "\n" lines)
