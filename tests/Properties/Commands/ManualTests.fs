/// The manual's commands work and print what it shows, and its links lead somewhere.
/// In a `console` block the lines after "$ " are the output, where "..." stands for any lines.
/// A block marked `parse-only` is too slow or needs a launcher, so it is interrupted before it computes.
module Properties.ManualTests

open System
open System.IO
open System.Text.RegularExpressions
open System.Threading
open Expecto
open R2Bandit.Cli
open Properties.Tool

type private Example =
    {
        Line: string
        Shown: string option
        ParseOnly: bool
    }

let private docs = Path.Combine(repository, "docs")

let private pagesIn folder = Directory.GetFiles(folder, "*.md")

let private manual =
    [
        Path.Combine(repository, "README.md")
        yield! pagesIn docs
        yield! pagesIn (Path.Combine(docs, "methods"))
    ]

let private read page =
    (File.ReadAllText page).ReplaceLineEndings "\n"

let private fence = Regex @"(?ms)^```(?<info>[^\n]*)\n(?<body>.*?)^```$"

let private prose page = fence.Replace(read page, "")

let private captures (pattern: string) (text: string) =
    [ for found in Regex.Matches(text, pattern) -> found.Groups[1].Value ]

let private examplesIn (block: Match) =
    let info, body = block.Groups["info"].Value, block.Groups["body"].Value
    let call = @"(?:r2bandit|dotnet run --project src/Cli --) (?<line>[^#\n]+).*\n"

    let pattern =
        if info = "console" then
            @"(?m)^\$ " + call + @"(?<output>(?:(?!\$ ).*\n)*)"
        else
            @"(?m)(?:^|(?<!--global) )" + call

    [
        for command in Regex.Matches(body.Replace("\\\n", " "), pattern) do
            {
                Line = command.Groups["line"].Value.Trim()
                Shown =
                    if info = "console" then
                        Some command.Groups["output"].Value
                    else
                        None
                ParseOnly = info.EndsWith "parse-only"
            }
    ]

/// The commands in a page's blocks and sentences. One without arguments in a sentence is only a name.
let private examples page =
    [
        yield! fence.Matches(read page) |> Seq.collect examplesIn
        for line in captures @"`r2bandit (\w+\s[^`]+)`" (prose page) do
            {
                Line = line.Replace('\n', ' ')
                Shown = None
                ParseOnly = false
            }
    ]

/// Samples are read from the checkout, and files are written to the folder. MpiTests start the real launcher.
let private argumentsIn (folder: string) (line: string) =
    let writers = [ "--plot"; "--csv"; "--result"; "--out"; "--obligations" ]

    [|
        for before, word in Array.pairwise (words $"r2bandit %s{line}") do
            if List.contains before writers then
                Path.Combine(folder, word)
            elif word.StartsWith "samples/" then
                Path.Combine(repository, word)
            elif word = "\"$SLURM_CPUS_PER_TASK\"" then
                "2"
            elif word <> "--mpi" then
                word
    |]

let private expectAccepted arguments =
    use error = new StringWriter()

    let terminal =
        Terminal(TextWriter.Null, error, (fun () -> Stream.Null), Cancellation = CancellationToken true)

    Expect.equal (App.Run(arguments, terminal)) 130 (string<StringWriter> error)

let private expectShown (shown: string option) arguments =
    let outcome = runWithInput [||] arguments
    let printed = outcome.Error + outcome.Out
    let showsFalseClaim = shown |> Option.exists (fun text -> text.Contains " is false")
    Expect.equal outcome.Exit (if showsFalseClaim then 1 else 0) printed

    for text in Option.toList shown do
        let parts = Regex.Split(text, @"(?m)^\.\.\.\n") |> Array.map Regex.Escape
        let pattern = @"\A" + String.Join(@"(?:.*\n)*", parts) + @"\z"
        Expect.isTrue (Regex.IsMatch(printed, pattern)) $"The page shows:\n%s{text}The command prints:\n%s{printed}"

let private commands =
    [
        for example in manual |> List.collect examples |> List.distinct do
            let verb =
                if example.ParseOnly then "parses"
                elif example.Shown.IsSome then "prints"
                else "runs"

            test $"%s{verb} %s{example.Line}" {
                inTemporaryFolder (fun folder ->
                    argumentsIn folder example.Line
                    |> if example.ParseOnly then
                           expectAccepted
                       else
                           expectShown example.Shown)
            }
    ]

/// GitHub's anchors: a heading in lower case, without punctuation, and with hyphens for spaces.
let private anchors page =
    [
        for heading in captures @"(?m)^#+ (.+)$" (prose page) do
            Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
        yield! captures "<a (?:id|name)=\"([^\"]+)\"" (prose page)
    ]

let private resolves (page: string) (link: string) =
    let parts = link.Split '#'

    let target =
        if parts[0] = "" then
            page
        else
            Path.Combine(Path.GetDirectoryName page, parts[0])

    Path.Exists target
    && (parts.Length = 1 || List.contains parts[1] (anchors target))

let private links =
    test "every relative link and anchor resolves" {
        let pages =
            Array.append (pagesIn repository) (Directory.GetFiles(docs, "*.md", SearchOption.AllDirectories))

        let found =
            [
                for page in pages do
                    let text = Regex.Replace(prose page, @"`[^`]*`|\$\$[^$]*\$\$", "code")

                    for link in captures @"\]\((?!https?:)([^)\s]+)\)" text do
                        page, link
            ]

        Expect.isNonEmpty found "links"
        let broken = found |> List.filter (fun (page, link) -> not (resolves page link))
        Expect.isEmpty broken $"%A{broken}"
    }

let private finding =
    test "commands are found after a launcher, across lines, and with their output" {
        let found text =
            [
                for example in examplesIn (fence.Match text) -> List.ofArray (words example.Line), example.Shown
            ]

        Expect.equal (found "```sh\nmpirun r2bandit a \\\n b # c\n```") [ [ "a"; "b" ], None ] "a script"

        Expect.equal
            (found "```console\n$ r2bandit a\nSee 'r2bandit b'.\n$ r2bandit c\n```")
            [ [ "a" ], Some "See 'r2bandit b'.\n"; [ "c" ], Some "" ]
            "a transcript"
    }

[<Tests>]
let tests = testList "manual" (links :: finding :: commands)
