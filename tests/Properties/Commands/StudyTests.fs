/// Labels, --latex, and --vary and --tune in every command that has them.
module Properties.StudyTests

open System
open System.Diagnostics
open System.IO
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open System.Xml.Linq
open Expecto
open Properties.Checks
open Properties.Tool

let private final (root: JsonNode) =
    number "policies/0/cumulativeRegret/-1" root

let private expectRun (line: string) (without: string) (point: JsonNode) =
    let single = json line
    point.AsObject().Remove without |> ignore
    single.AsObject().Remove without |> ignore
    Expect.isTrue (JsonNode.DeepEquals(point, single)) line

/// Runs a program from standard input, with the tool on its path. None where there is no Python.
let private python (folder: string) (program: string) : Outcome option =
    let info =
        ProcessStartInfo("python3", "-", RedirectStandardInput = true, RedirectStandardOutput = true)

    info.RedirectStandardError <- true
    info.Environment["PATH"] <- folder + ":" + Environment.GetEnvironmentVariable "PATH"

    try
        use child = Process.Start info
        child.StandardInput.Write program
        child.StandardInput.Close()

        let error, out =
            child.StandardError.ReadToEndAsync(), child.StandardOutput.ReadToEnd()

        child.WaitForExit()

        Some
            {
                Exit = child.ExitCode
                Out = out
                Error = error.Result
            }
    with :? ComponentModel.Win32Exception ->
        None

let private varying =
    [
        test "each point is the run that has its value written in" {
            for template, values in
                [
                    "regret beta:K,1 beta:1,1 --horizon 6 --policy epsilon:K --truth 0.5,K", [ "0.2"; "1" ]
                    "regret 2xbeta:1,1 --horizon K --policy ts+K --truncation 9", [ "1"; "2" ]
                    "simulate 3xbeta:1,1 --horizon 12 --trials 50 --batch K --policy index:mean+K*sd", [ "1"; "4" ]
                    "simulate 2xnormal:0,sd=1 --horizon 5 --trials 9 --policy kg --correlation K", [ "-0.5"; "0.5" ]
                    "solve 2xbeta:1,1 --truncation 9 --policy guard:K:ids", [ "0.25" ]
                ] do
                let varied = json $"""{template} --vary K={String.concat "," values}"""

                for place, value in List.indexed values do
                    Expect.equal (number $"points/{place}/at" varied) (float value) "at"
                    expectRun (template.Replace("K", value)) "at" (at $"points/{place}" varied)
        }
        test "in an expression the value is one number, and a name with a meaning keeps it" {
            let names policy values =
                let varied =
                    json $"regret beta:p,1 beta:1,1 --horizon 2 --policy '{policy}' --vary {values}"

                string<JsonNode>(at "points/0/policies/0/policy" varied)

            Expect.equal (names "index:p" "p=2") "index:p" "P(best)"

            for policy, value, expected in
                [
                    "index:mean+c", 1, "index:mean+1.0"
                    "c=index:c^2*sd", -2, "index:(-2)^2*sd"
                    "(ids:var)+c", 1, "(ids:var)+1"
                ] do
                let varied =
                    json $"regret 2xbeta:1,1 --horizon 2 --truncation 5 --policy '{policy}' --vary c={value}"

                Expect.equal (string<JsonNode>(at "points/0/policies/0/policy" varied)) expected policy
        }
        test "a study that cannot be run is refused before any work" {
            let line = "simulate 2xbeta:1,1 --horizon 1e6 --trials 1e9"

            for options, phrases in
                [
                    "--policy epsilon:c --vary c=0..1:0.0001", [ "more than 10000" ]
                    "--policy epsilon:c --vary c=0,2", [ "at c = 2"; "from 0 to 1" ]
                    "--policy epsilon:c --tune c=0..2", [ "at c = 2" ]
                    "--policy epsilon:c --vary c=0..1:0.01", [ "rounds in all" ]
                    "--policy index:mean+c*sd", [ "'c'"; "--vary c=" ]
                    "--policy index:mean+c*sdd --vary c=1", [ "Did you mean 'sd'?" ]
                    "--policy ts --vary c=1", [ "no arm has c" ]
                    "--batch c --vary c=1.5", [ "at c = 1.5"; "whole number" ]
                    "--batch c", [ "--batch takes" ]
                    "--policy epsilon:c --tune c=1..0", [ "empty" ]
                    "--policy epsilon:c --tune c=0..1 --vary c=1", [ "both varied and tuned" ]
                    "--latex --json", [ "one of them" ]
                ] do
                expectRefusal phrases $"{line} {options}"
        }
    ]

let private tuning =
    [
        test "tuning does at least as well as a sweep, and its output is the run at that value" {
            let line =
                "regret 2xbeta:1,1 --horizon 12 --policy ts --policy Mine=index:mean+c*sd"

            let tuned = json $"{line} --tune c=0..4"
            let regret = number "policies/1/cumulativeRegret/-1"

            for point in (at "points" (json $"{line} --vary c=0..4:0.25")).AsArray() do
                Expect.isLessThanOrEqual (regret tuned) (regret point) "regret"

            let c = (at "tuned" tuned).ToJsonString()
            expectRun (line.Replace("c*", $"{c}*")) "tuned" tuned
        }
        test "a simulation is tuned on other trials than it reports" {
            let line = "simulate 3xbeta:1,1 --horizon 30 --trials 8 --policy index:mean+c*sd"

            let bestAt seed =
                (at "points" (json $"{line} --vary c=0..3:0.25 --seed {seed}")).AsArray()
                |> Seq.minBy final
                |> number "at"

            let tuned = json $"{line} --tune c=0..3:0.25 --seed 5"
            Expect.equal (number "tuned" tuned) (bestAt ~~~5) "the best on the tuning's own trials"
            Expect.notEqual (number "tuned" tuned) (bestAt 5) "not the best on the reported ones"
            expectRun $"""{line.Replace("c*", (at "tuned" tuned).ToJsonString() + "*")} --seed 5""" "tuned" tuned
        }
        test "solve tunes the value, at each point of a sweep" {
            let study =
                json "solve beta:k,1 beta:1,1 --truncation 10 --policy guard:g:ids --tune g=0..1 --vary k=1,2"

            expectAllWithin 0.0 [ number "points/0/tuned" study; number "points/1/tuned" study ] [ 0.0; 0.0 ] "no guard"
            expectRefusal [ "no finite value" ] "solve 2xbeta:1,1 --policy index:mean+c*t --tune c=0..1"
        }
    ]

let private output =
    [
        test "a label stays text in LaTeX, SVG and CSV" {
            inTemporaryFolder (fun folder ->
                let csv, plot = Path.Combine(folder, "a.csv"), Path.Combine(folder, "a.svg")
                let label = @"=[a_b] <&> 5% \x{$}"

                for study in [ "--policy epsilon:0.5"; "--policy epsilon:c --vary c=0.5,1" ] do
                    let outcome =
                        run
                            $"regret 2xbeta:1,1 --horizon 2 --policy '{label}=ts' {study} --latex --csv '{csv}' --plot '{plot}'"

                    let escaped = @"=[a\_b] \textless{}\&\textgreater{} 5\% \textbackslash{}x\{\$\}"
                    Expect.stringContains outcome.Out escaped outcome.Error
                    Expect.stringContains (XElement.Load plot).Value label "the legend"
                    Expect.stringContains (File.ReadAllText csv) $",'{label}" "no formula")
        }
        test "the LaTeX table has the table's numbers" {
            let outcome =
                run "regret 2xbeta:1,1 --horizon 2 --policy [A]=even --policy greedy --latex"

            let expected =
                [
                    "% Exact regret to round 2, averaged over the arms' beliefs."
                    @"\begin{tabular}{lrrr}"
                    @"\hline"
                    @"policy & round 1 & round 2 & minus [A] \\"
                    @"\hline"
                    @"{[}A] & $0.16667$ & $0.33333$ &  \\"
                    @"greedy & $0.16667$ & $0.25000$ & $-0.08333$ \\"
                    @"\hline"
                    @"\end{tabular}"
                ]

            Expect.sequenceEqual (outcome.Out.TrimEnd().Split '\n') expected outcome.Error
        }
        test "the manual's Python gives the tool's numbers" {
            let manual = File.ReadAllText(Path.Combine(repository, "docs", "studies.md"))

            let lines =
                Regex.Match(manual, "(?s)```python\n(.*?)\n```").Groups[1].Value.Split '\n'

            Expect.isLessThanOrEqual lines.Length 10 "ten lines"

            inTemporaryFolder (fun folder ->
                let succeeds = python folder >> Option.exists (fun outcome -> outcome.Exit = 0)

                if OperatingSystem.IsWindows() || not (succeeds "") then
                    skiptest "Python is not installed"

                let tool = Path.Combine(folder, "r2bandit")
                File.WriteAllText(tool, $"#!/bin/sh\nexec dotnet '{assemblyPath}' \"$@\"\n")
                File.SetUnixFileMode(tool, UnixFileMode.UserRead ||| UnixFileMode.UserExecute)

                // Without pandas the rows are still checked.
                let program =
                    if succeeds "import pandas" then
                        [ yield! lines; "print(len(frame), frame['regret'].iloc[-1])" ]
                    else
                        [
                            yield! lines |> Array.filter (fun line -> not (line.Contains "pandas"))
                            "print(len(rows), rows[-1]['regret'])"
                        ]

                let outcome = (python folder (String.concat "\n" program)).Value
                let expected = final (json "regret 2xbeta:1,1 --horizon 20 --policy ts")
                Expect.equal (outcome.Out.Trim()) $"40 {expected}" outcome.Error)
        }
    ]

[<Tests>]
let tests = testList "studies" (varying @ tuning @ output)
