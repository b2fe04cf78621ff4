/// Reads a file of claims: one on each line, with an optional label, among definitions and comments.
[<RequireQualifiedAccess>]
module internal R2Bandit.Verification.Notebook

open System.Text.RegularExpressions

type Entry =
    {
        Line: int
        /// Its label, or else its text.
        Name: string
        Text: string
        Statement: Statement
    }

let private mostClaims: int = 10_000

/// Does the work for one line, and names the line in any refusal.
let atLine (line: int) (work: unit -> 'T) : 'T =
    try
        work ()
    with :? R2Bandit.BanditInputException as problem ->
        Runner.refuse $"line %d{line}: %s{problem.Message}"

/// Blanks out what comes before the place, so that a complaint's column is that of the line.
let private from (place: int) (line: string) : string =
    String.replicate place " " + line[place..]

let private define (vocabulary: Syntax.Vocabulary) (line: string) : Syntax.Vocabulary =
    let found = Regex.Match(line, @"^\s*let\s+([^\W\d_]\w*)\s*=(?![=>])")
    let name = found.Groups[1].Value

    if not found.Success then
        Runner.refuse "A definition is written as in: let r = p*regret1 + (1-p)*regret2"
    elif Syntax.isTaken vocabulary name then
        Runner.refuse $"'%s{name}' means something already. Choose another name."

    { vocabulary with
        Defined =
            vocabulary.Defined
            @ [ name, Syntax.readExpression vocabulary (from found.Length line) ]
    }

/// A colon in square brackets is a policy's, and any other ends the label.
let private claim (vocabulary: Syntax.Vocabulary) (number: int) (line: string) : Entry =
    let found = Regex.Match(line, @"^((?:[^:\[]|\[[^\]]*\])*):")
    let label, text = found.Groups[1].Value.Trim(), line[found.Length ..].Trim()

    {
        Line = number
        Name = if label = "" then text else label
        Text = text
        Statement = Syntax.readClaim vocabulary (from found.Length line)
    }

/// A definition holds from its line on.
let read (vocabulary: Syntax.Vocabulary) (file: string) : Entry list =
    let readLine (known: Syntax.Vocabulary, entries: Entry list) (index: int, whole: string) =
        let line = whole.Split('#').[0].TrimEnd()

        atLine (index + 1) (fun () ->
            if line = "" then
                known, entries
            elif known.Defined.Length + entries.Length >= mostClaims then
                Runner.refuse $"A file may have at most %d{mostClaims} claims and definitions."
            elif Regex.IsMatch(line, @"^\s*let\s+[^:]*(\[|$)") then
                define known line, entries
            else
                let entry = claim known (index + 1) line

                match
                    entries
                    |> List.tryFind (fun other -> other.Name = entry.Name && other.Name <> other.Text)
                with
                | Some other -> Runner.refuse $"The label '%s{entry.Name}' is already on line %d{other.Line}."
                | None -> known, entry :: entries)

    match
        Regex.Split(file, "\r\n|\r|\n")
        |> Seq.indexed
        |> Seq.fold readLine (vocabulary, [])
    with
    | _, [] -> Runner.refuse "There is no claim. Write one on each line, as in: emax >= mean1"
    | _, entries -> List.rev entries
