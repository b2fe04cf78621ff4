namespace R2Bandit.Verification

open System.Text.RegularExpressions
open R2Bandit.Spec

/// Each result of an example, with its label.
type internal Results = (string * string) list

type internal Example =
    {
        Setting: string
        Work: unit -> Results
        /// The setting and results at the reader's own arms. Arms that do not fit are refused.
        At: Arm list -> string * Results
    }

/// A formula or theorem: the source of its page, and of what `explain` shows. Its words are in Text/NAME.md.
type internal Topic =
    {
        Name: string
        /// Its usual names. "equation-3" also puts it in the index's table of the paper's numbers.
        Aliases: string list
        /// Where the paper has it.
        Source: string
        Slots: Lazy<Slot list>
        Example: Example
        Spec: string list
        Library: string list
    }

    member this.Outline: Outline = Outline.read this.Name

    member this.Title: string = fst this.Outline.Head

    /// One sentence.
    member this.Meaning: string = String.concat " " (snd this.Outline.Head)

    member this.Conditions: string =
        String.concat " " (Outline.paragraphs "Conditions" this.Outline)

    member private this.Under(heading: string) : Passage list =
        Outline.passages this.Slots.Value (Outline.paragraphs heading this.Outline)

    member this.Result() : Passage list = this.Under "Statement"

    /// The result, and then its definitions.
    member this.Statement() : Passage list =
        this.Result() @ this.Under "Definitions"

    /// Why it is true. Each passage that has a formula names its check.
    member this.Steps() : Passage list = this.Under "The idea"

    /// The related priors and policies, each under a heading that starts with "Also: ".
    member this.Related() : (string * Passage list) list =
        [
            for heading, _ in this.Outline do
                if heading.StartsWith "Also: " then
                    heading["Also: ".Length ..], this.Under heading
        ]

    static member NotInPaper: string = "Not in the paper"

[<RequireQualifiedAccess>]
module internal Prose =
    /// A link to another page, as in Markdown.
    let link: string = @"\[(?<text>[^\]]+)\]\([^)]+\.md[^)]*\)"

    /// Shows the words and the mathematics between dollar signs, each in its own way.
    let render (words: string -> string) (mathematics: Formula -> string) (text: string) : string =
        Regex.Split(text, @"\$([^$]*)\$")
        |> Array.mapi (fun index part ->
            if index % 2 = 0 then
                words part
            else
                mathematics (Formula.defining (Real.symbol part)))
        |> String.concat ""

    let withoutLinks (text: string) : string = Regex.Replace(text, link, "${text}")

    /// For a terminal.
    let plain (text: string) : string = render withoutLinks _.Text text
