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
