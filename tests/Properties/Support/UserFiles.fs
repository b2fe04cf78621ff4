/// Feeds an experiment's file to `decide` on standard input.
module Properties.UserFiles

open System.Text
open System.Text.Json.Nodes
open Expecto
open Properties.Tool

let utf8 (text: string) = Encoding.UTF8.GetBytes text

let runDecide options file =
    runWithInput file (words $"decide - %s{options}")

/// The JSON and the notes of a file that must be read.
let decideBytes options file =
    let outcome = runDecide $"%s{options} --json" file
    Expect.equal outcome.Exit 0 outcome.Error
    JsonNode.Parse outcome.Out, outcome.Error

let decide options text = decideBytes options (utf8 text) |> fst

/// One field of every arm.
let each<'T> (field: string) (root: JsonNode) =
    [ for arm in root["arms"].AsArray() -> arm[field].GetValue<'T>() ]

/// Each arm's name, trials and successes.
let counts root =
    List.zip3 (each<string> "name" root) (each<int64> "trials" root) (each<int64> "successes" root)

let expectPhrases (phrases: string list) message =
    for phrase in phrases do
        Expect.stringContains message phrase "the message names the cause"

let expectRefusedBytes phrases options file =
    let outcome = runDecide options file
    Expect.equal (outcome.Exit, outcome.Out) (2, "") outcome.Error
    expectPhrases phrases outcome.Error

let expectRefused phrases options text =
    expectRefusedBytes phrases options (utf8 text)

/// A header, then each row as many times as its count says.
let repeated (header: string) (rows: (int * string) list) =
    String.concat "\n" (header :: List.collect (fun (count, row) -> List.replicate count row) rows)

let notesOf (root: JsonNode) =
    [ for note in root["notes"].AsArray() -> note.GetValue<string>() ]

let expectNote phrases root =
    expectPhrases phrases (String.concat "\n" (notesOf root))

let expectNoNote root =
    Expect.isEmpty (notesOf root) "a clean file gets no note"

let expectBest tolerance (expected: float list) root =
    Checks.expectAllWithin tolerance (each "probabilityBest" root) expected "P(best)"

/// The JSON for files with these names and contents.
let decideFiles options (files: (string * string) list) =
    inTemporaryFolder (fun folder ->
        for name, text in files do
            System.IO.File.WriteAllText($"%s{folder}/%s{name}", text)

        let paths = String.concat " " [ for name, _ in files -> $"'%s{folder}/%s{name}'" ]
        json $"decide %s{paths} %s{options}")
