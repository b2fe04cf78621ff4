/// Markdown as GitHub reads it. A block is a list of lines that ends in an empty one.
module internal R2Bandit.Verification.Markdown

open System.Text.RegularExpressions
open R2Bandit.Spec

let notice: string list =
    [
        "<!-- Generated. Its words are in src/Verification.FSharp/Topics/Text, and its formulas one folder above. -->"
        ""
    ]

let code (name: string) : string = $"`%s{name}`"

/// Outside `code` and links, the signs of mathematics must not be read as Markdown.
let escaped (text: string) : string =
    Regex.Replace(
        text,
        $@"(?<kept>`[^`]*`|%s{Prose.link})|[*_|<~\[]",
        fun (found: Match) ->
            if found.Groups["kept"].Success then
                found.Value
            else
                @"\" + found.Value
    )

let private latex (formula: Formula) : string = formula.Latex.TrimEnd()

let prose (text: string) : string =
    Prose.render escaped (fun formula -> $"$`%s{latex formula}`$") text

/// Lines break at 120 characters, but not inside mathematics, nor before what would start a list.
let paragraph (markdown: string) : string list =
    let add (lines: string list) (word: string) =
        match lines with
        | last :: earlier when last.Length + word.Length < 120 || Regex.IsMatch(word, @"^([-+>#=]|\d+\.)") ->
            last + " " + word :: earlier
        | _ -> word :: lines

    [ for found in Regex.Matches(markdown, @"(\$`[^`]*`\$|\S)+") -> found.Value ]
    |> List.fold add []
    |> List.append [ "" ]
    |> List.rev

let heading (level: int) (text: string) : string list =
    [ String.replicate level "#" + " " + text; "" ]

let display (number: string) (formula: Formula) : string list =
    [
        "```math"
        $@"%s{latex formula} \qquad\qquad \text{{(%s{number})}}"
        "```"
        ""
    ]

let bullets (items: string list) : string list = List.map ((+) "- ") items @ [ "" ]

let table (headings: string list) (rows: string list list) : string list =
    let line (cells: string list) = "| " + String.concat " | " cells + " |"
    List.map line (headings :: List.map (fun _ -> "---") headings :: rows) @ [ "" ]

/// Shown only when it is clicked.
let folded (summary: string) (lines: string list) : string list =
    [ "<details>"; $"<summary>%s{summary}</summary>"; "" ]
    @ lines
    @ [ "</details>"; "" ]

let pageLink (text: string) (topic: Topic) : string = $"[%s{text}](%s{topic.Name}.md)"
