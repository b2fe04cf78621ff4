namespace R2Bandit.Verification

open System.IO
open System.Text.RegularExpressions
open R2Bandit.Spec

/// The mathematics that stands where a page's text has {{name}}.
type internal Slot =
    {
        Name: string
        /// Printed by running the spec on symbols.
        Formulas: Formula list
        /// The check that runs the same claim on numbers. A definition has none.
        Check: string option
    }

/// A few words, and the lines of mathematics that they introduce.
type internal Passage =
    {
        /// Prose, with Markdown's links and `code`. Between dollar signs is mathematics, in the spec's notation.
        Words: string
        Formulas: Formula list
        Check: string option
    }

/// A Markdown file of Topics/Text: each heading, from the title on, with the paragraphs under it.
type internal Outline = (string * string list) list

[<RequireQualifiedAccess>]
module internal Outline =
    /// A paragraph, or an item of a list, becomes one line.
    let parse (markdown: string) : Outline =
        [
            for section in Regex.Split(markdown.ReplaceLineEndings "\n", "^#+ ", RegexOptions.Multiline)[1..] do
                let blocks =
                    Regex.Split(section.Trim(), @"\n\n+(?:- )?|\n- ")
                    |> Array.map (fun block -> Regex.Replace(block, @"\s+", " "))

                blocks[0], List.ofArray blocks[1..]
        ]

    let read (name: string) : Outline =
        match typeof<Slot>.Assembly.GetManifestResourceStream $"%s{name}.md" with
        | null -> invalidArg (nameof name) $"There is no Topics/Text/%s{name}.md."
        | stream ->
            use reader = new StreamReader(stream)
            parse (reader.ReadToEnd())

    let paragraphs (heading: string) (outline: Outline) : string list =
        outline |> List.filter (fst >> (=) heading) |> List.collect snd

    let private slotIn (paragraph: string) : string option =
        let found = Regex.Match(paragraph, @"^\{\{(.*)\}\}$")
        if found.Success then Some found.Groups[1].Value else None

    /// Each paragraph, with the formulas of the slot that follows it.
    let rec passages (slots: Slot list) (paragraphs: string list) : Passage list =
        let passage (words: string) (slot: Slot option) : Passage =
            if words.Contains "{{" then
                invalidOp $"A slot must be a paragraph of its own, after the words that introduce it: %s{words}"

            {
                Words = words
                Formulas = slot |> Option.toList |> List.collect _.Formulas
                Check = slot |> Option.bind _.Check
            }

        match paragraphs with
        | [] -> []
        | words :: rest ->
            match List.tryHead rest |> Option.bind slotIn with
            | None -> passage words None :: passages slots rest
            | Some name ->
                match slots |> List.filter (fun slot -> slot.Name = name) with
                | [ slot ] -> passage words (Some slot) :: passages slots rest.Tail
                | found -> invalidOp $"The text needs one slot called '%s{name}', and there are %d{found.Length}."

    let unusedSlots (slots: Slot list) (outline: Outline) : string list =
        slots
        |> List.map _.Name
        |> List.except (outline |> List.collect snd |> List.choose slotIn)
