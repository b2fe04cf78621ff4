/// Runs the command line inside the test process.
module Properties.Tool

open System
open System.IO
open System.Text.Json.Nodes
open Expecto
open R2Bandit.Cli

type Outcome =
    {
        Exit: int
        Out: string
        Error: string
    }

/// The checkout that the tests were built from.
let repository =
    Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "..", "..", ".."))

/// The tool's assembly, for tests that need a process of its own.
let assemblyPath = Path.Combine(AppContext.BaseDirectory, "r2bandit.dll")

/// Splits a command line at spaces; 'single quotes' keep a word together.
let words (line: string) =
    line.Split '\''
    |> Array.mapi (fun index part ->
        if index % 2 = 1 then
            [| part |]
        else
            part.Split(' ', StringSplitOptions.RemoveEmptyEntries))
    |> Array.concat

let runWithInput (input: byte array) (arguments: string array) =
    use out = new StringWriter(NewLine = "\n")
    use error = new StringWriter(NewLine = "\n")

    let code =
        App.Run(arguments, Terminal(out, error, fun () -> new MemoryStream(input)))

    {
        Exit = code
        Out = string<StringWriter> out
        Error = string<StringWriter> error
    }

let run line = runWithInput [||] (words line)

/// The JSON of a command that must succeed.
let json line =
    let outcome = run $"%s{line} --json"
    Expect.equal outcome.Exit 0 outcome.Error
    JsonNode.Parse outcome.Out

/// Follows a path such as "policies/ts/allocation/0": a step is a key, an index (-1 is the last) or a name.
let at (path: string) (root: JsonNode) =
    let step (node: JsonNode) (key: string) =
        match node, Int32.TryParse key with
        | :? JsonArray as items, (true, index) -> items[(index + items.Count) % items.Count]
        | :? JsonArray as items, _ ->
            items
            |> Seq.find (fun item -> [ "policy"; "name" ] |> List.exists (fun field -> $"{item[field]}" = key))
        | _ ->
            Expect.isTrue (node.AsObject().ContainsKey key) $"%s{path} has no field %s{key}"
            node[key]

    path.Split '/' |> Array.fold step root

let number path root = (at path root).GetValue<float>()

let numbers path root =
    [ for item in (at path root).AsArray() -> item.GetValue<float>() ]

/// Expects exit 2, no result, and a message that holds every given phrase.
let expectRefusal (phrases: string list) line =
    let outcome = run line
    Expect.equal (outcome.Exit, outcome.Out) (2, "") outcome.Error

    for phrase in phrases do
        Expect.stringContains outcome.Error phrase "the message names the cause"

/// Gives the body a new folder, and removes it afterwards.
let inTemporaryFolder body =
    let folder = Directory.CreateTempSubdirectory "r2bandit-"

    try
        body folder.FullName
    finally
        folder.Delete true
