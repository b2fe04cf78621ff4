/// What every command shares: the order of writing, the result file, and the slips that could lose a file.
module Properties.ReportWriterTests

open System
open System.IO
open Expecto
open R2Bandit.Cli
open R2Bandit.Cli.Output
open Properties.Tool

let private data = "arm,successes,trials\nA,10,100\nB,20,100\n"

/// Gives the body a folder that holds data.csv.
let private withData name body =
    testCase name (fun () ->
        inTemporaryFolder (fun folder ->
            File.WriteAllText($"{folder}/data.csv", data)
            body folder))

let private commands (folder: string) =
    [
        "solve beta:2,1 beta:1,1 --truncation 8"
        "regret 2xbeta:1,1 --horizon 5 --policy ts"
        "simulate 2xbeta:1,1 --horizon 5 --trials 8 --policy ts"
        $"decide '{folder}/data.csv' --policy ts"
        "verify --claim p<=1 --cases 2 --family finite"
        "explain"
    ]

/// Runs a command whose standard output goes, piece by piece, to the listener.
let private listen (listener: string -> unit) line =
    use out =
        { new TextWriter() with
            member _.Encoding = Text.Encoding.UTF8
            member _.Write(letter: char) = listener (string<char> letter)
            member _.Write(text: string) = listener text
        }

    App.Run(words line, Terminal(out, TextWriter.Null, fun () -> Stream.Null))

let private writing =
    [
        withData "every command writes its files before it prints" (fun folder ->
            for index, command in List.indexed (commands folder) do
                let file = $"{folder}/{index}.csv"
                let seen = ResizeArray()
                Expect.equal (listen (fun _ -> seen.Add(File.Exists file)) $"{command} --csv '{file}'") 0 command
                Expect.equal (Seq.distinct seen |> List.ofSeq) [ true ] command)
        withData "--result holds what would have been printed" (fun folder ->
            for command in $"reproduce --out '{folder}' --figure 8" :: commands folder do
                for format in [ ""; "--json" ] do
                    let saved = run $"{command} {format} --result '{folder}/result'"
                    Expect.equal (saved.Exit, saved.Out) (0, "") saved.Error
                    Expect.equal (File.ReadAllText $"{folder}/result") (run $"{command} {format}").Out command)
        test "long JSON leaves in small pieces" {
            let lengths = ResizeArray()

            "simulate 2xbeta:1,1 --horizon 20000 --trials 2 --policy greedy --json"
            |> listen (fun piece -> lengths.Add piece.Length)
            |> ignore

            Expect.isGreaterThan (Seq.sum lengths) 500_000 "in all"
            Expect.isLessThan (Seq.max lengths) 20_000 "at once"
        }
        test "the time left follows the pace so far" {
            let left seconds fraction =
                ProgressLine.TimeLeft(TimeSpan.FromSeconds(seconds: float), fraction)

            Expect.equal
                [ left 1. 0.5; left 9. 0.; left 10. 0.25; left 60. 0.2; left 3600. 0.25 ]
                [ ""; ""; ", about 30 s left"; ", about 4 min left"; ", about 3.0 h left" ]
                "wording"
        }
    ]

let private slips =
    [
        withData "a flag without its value does not swallow the next" (fun folder ->
            for command in commands folder do
                for next in [ "--json"; "--jsno"; "--result=x"; "-h" ] do
                    expectRefusal [ "--csv needs a value"; next ] $"{command} --csv {next}"

            expectRefusal [ "--out needs a value" ] "reproduce --out= --long")
        withData "a value that looks like a flag can follow an equals sign" (fun folder ->
            let result = json $"decide '{folder}/data.csv' --policy ts --add-arm=--minimize"
            Expect.equal (number "arms/--minimize/trials" result) 0. "the added arm")
        withData "outputs need files of their own" (fun folder ->
            let solve = List.head (commands folder)
            Directory.CreateSymbolicLink($"{folder}/link", folder) |> ignore
            expectRefusal [ "ends in .svg" ] $"{solve} --plot '{folder}/a.png'"
            expectRefusal [ "both name" ] $"{solve} --csv '{folder}/a.svg' --plot '{folder}/./a.svg'"
            expectRefusal [ "both name" ] $"{solve} --csv '{folder}/a' --result '{folder}/link/a'")
        withData "no spelling of the input can be an output" (fun folder ->
            Directory.CreateDirectory $"{folder}/a/b" |> ignore
            Directory.CreateSymbolicLink($"{folder}/link", folder) |> ignore
            Directory.CreateSymbolicLink($"{folder}/deep", $"{folder}/a/b") |> ignore
            File.CreateSymbolicLink($"{folder}/a/b/up.csv", "../../data.csv") |> ignore

            let otherCase =
                List.filter (fun name -> File.Exists $"{folder}/{name}") [ "DATA.csv" ]

            for name in [ "data.csv"; "link/data.csv"; "deep/up.csv" ] @ otherCase do
                expectRefusal [ "is the input" ] $"decide '{folder}/data.csv' --csv '{folder}/{name}'"
                expectRefusal [ "is the input" ] $"decide '{folder}/{name}' --result '{folder}/data.csv'"

            Expect.equal (File.ReadAllText $"{folder}/data.csv") data "untouched")
        withData "the file that feeds standard input cannot be an output" (fun folder ->
            let decide (text: string) =
                runWithInput
                    (Text.Encoding.UTF8.GetBytes text)
                    (words $"decide - --policy ts --csv '{folder}/data.csv'")

            Expect.stringContains (decide data).Error "is the input" "refused"
            Expect.equal (File.ReadAllText $"{folder}/data.csv") data "untouched"
            Expect.equal (decide (data + "C,1,9\n")).Exit 0 "other data may replace it")
    ]

[<Tests>]
let tests = testList "report writer" (writing @ slips)
