namespace R2Bandit.Verification

open System.Text.RegularExpressions
open R2Bandit.Spec

/// A few words, and the lines of mathematics that they introduce.
type internal Passage =
    {
        /// Prose, with Markdown's links and `code`. Between dollar signs is mathematics, in the spec's notation.
        Words: string
        /// Printed by running the spec on symbols.
        Formulas: Formula list
        /// The check that runs the same claim on numbers. A definition has none.
        Check: string option
    }

/// Each result of an example, with its label.
type internal Results = (string * string) list

type internal Example =
    {
        Setting: string
        Work: unit -> Results
        /// The setting and results at the reader's own arms. Arms that do not fit are refused.
        At: Arm list -> string * Results
    }

/// A formula or theorem: the source of its page, and of what `explain` shows.
type internal Topic =
    {
        Name: string
        /// Its usual names. "equation-3" also puts it in the index's table of the paper's numbers.
        Aliases: string list
        Title: string
        /// Where the paper has it.
        Source: string
        /// One sentence.
        Meaning: string
        Result: unit -> Passage list
        Definitions: unit -> Passage list
        Conditions: string
        /// Why it is true. Each passage that has a formula names its check.
        Steps: unit -> Passage list
        Example: Example
        Spec: string list
        Library: string list
    }

    /// The result, and then its definitions.
    member this.Statement() : Passage list = this.Result() @ this.Definitions()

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
