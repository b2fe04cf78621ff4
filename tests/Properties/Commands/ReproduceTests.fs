module Properties.ReproduceTests

open System.IO
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open System.Threading
open System.Xml.Linq
open Expecto
open R2Bandit.Cli
open R2Bandit.Cli.Reproduction
open R2Bandit.Cli.Reproduction.Study
open Properties.Checks
open Properties.Tool

let private small =
    RunSizes(
        4,
        20,
        [| 40; 80 |],
        100,
        64,
        4,
        [| 6; 8 |],
        [| 10; 20 |],
        Winners = [| 3; 4 |],
        SteepChances = [| 0.3; 0.5 |],
        Correlations = [| -0.5; 0.5 |]
    )

let private contents folder =
    Map
        [
            for file in Directory.GetFiles folder -> Path.GetFileName file, File.ReadAllText file
        ]

/// One whole run at a small size, in a folder that holds a file of the user's and a stale report.
let private whole =
    lazy
        inTemporaryFolder (fun folder ->
            for name in [ "notes.txt"; "report.html" ] do
                File.WriteAllText(Path.Combine(folder, name), "mine")

            let terminal = Terminal(TextWriter.Null, TextWriter.Null, fun () -> Stream.Null)
            Reproducer(small, 2, terminal).Run(folder, [||]) |> ignore
            contents folder)

let private outputs =
    [
        test "a run writes every figure with two panels and its data, and keeps other files" {
            let stems =
                [ for number in 1..8 -> $"figure-{number}" ]
                @ [ for letter in "abcdefghilm" -> $"study-{letter}" ]

            Expect.equal whole.Value.Count (2 * stems.Length + 3) "files"
            Expect.equal whole.Value["notes.txt"] "mine" "the user's file"

            for stem in stems do
                let panels =
                    XElement.Parse(whole.Value[$"{stem}.svg"]).Elements()
                    |> Seq.filter (fun part -> not (isNull (part.Attribute "transform")))

                Expect.hasLength panels 2 stem

                for panel in [ "\nleft,"; "\nright," ] do
                    Expect.stringContains whole.Value[$"{stem}.csv"] panel stem
        }
        test "the claims measure what independent calculations give" {
            let claims = JsonNode.Parse whole.Value["claims.json"]
            let ts, improved, r2 = 1.40154181983349, 0.99632378482868, 0.943005732637154
            expectWithin 1e-9 (number "r2-regret-reduction/measured" claims) (1. - r2 / ts) "saving"
            expectWithin 1e-9 (number "one-step-closes-gap/measured" claims) ((ts - improved) / (ts - r2)) "gap"
            expectWithin 1e-9 (number "phase-transition/measured" claims) -0.27602980479814 "threshold"
            expectAllWithin 1e-12 (numbers "envelope-edge/measured" claims) [ 0.; 0.5; 0.5 ] "edge"
            expectAllWithin 1e-12 (numbers "envelope-vertex/measured" claims) [ 0.; 0.; 1. ] "vertex"
            Expect.equal (number "overlap-covariance-correlation/spread/runs" claims) 4. "seeds"
        }
        test "the report loads nothing, and its findings follow this run's numbers" {
            let report = whole.Value["report.html"]
            Expect.isFalse (Regex.IsMatch(report, @"src=|<link|<script|@import|url\((?!#)|NaN")) "self-contained"
            Expect.equal (Regex.Count(report, "<svg ")) 38 "panels"
            Expect.stringContains report "After 20 rounds IDS minus R2 is −0.01" "the small run's own horizon"
        }
        test "the ten-armed table holds what simulate gives, beside the published figures" {
            let section = TenArmsStudy.Compute(PaperRunner(small, R2Bandit.RunControl()))

            let row =
                section.Summary.Rows |> Seq.find (fun row -> row[0] = "KG on uniform arms")

            let simulated = json "simulate 10xbeta:1,1 --horizon 10 --trials 64 --policy kg"
            let ours = float (row[2].Split(' ')[0])
            Expect.equal row[1] "51.6" "published"
            expectWithin 0.005 ours (number "policies/0/cumulativeRegret/-1" simulated) "ours"
            Expect.stringContains section.Findings[0] "cannot be compared" "a short run claims nothing"
        }
        test "a map of risk holds the exact regret at each pair of true means" {
            let exact =
                json "regret 2xbeta:1,1 --horizon 10 --truth 0.99,0.8 --policy guard:0.5:ids"

            let row = Regex.Match(whole.Value["study-h.csv"], @"\nright,,0.99,0.8,,,(\S+)")
            expectWithin 1e-12 (float row.Groups[1].Value) (number "policies/0/cumulativeRegret/-1" exact) "regret"
            Expect.stringContains whole.Value["report.html"] "IDS gives most of 21 pulls to the worse arm" "findings"
        }
        test "the section on joint priors reports this run's regrets" {
            Expect.stringContains
                whole.Value["report.html"]
                "Revealing, n = 4: R2&#39;s regret is 0.74, IDS&#39;s 1.50"
                "findings"
        }
        test "the section on more arms counts the steps" {
            let sizes =
                RunSizes(4, 20, [| 40 |], 100, 64, 4, [| 6 |], [| 10 |], ArmCounts = [| 2 |])

            let section = ManyArmsStudy.Compute(PaperRunner(sizes, R2Bandit.RunControl()))
            Expect.isMatch section.Findings[0] @"On 2 arms, one step closes 9\d%.* are 2\." "steps"
            Expect.stringContains section.Findings[1] "errors on 2 arms" "IDS is half a percent above R2"
        }
        test "the README's figure is the one that a run draws" {
            let shown =
                File.ReadAllText(Path.Combine(repository, "docs", "images", "regret.svg"))

            Expect.isTrue (shown = whole.Value["figure-5.svg"]) "copy figure-5.svg to docs/images/regret.svg"
        }
        test "a figure on its own, on one thread, has the same bytes" {
            inTemporaryFolder (fun folder ->
                Expect.equal (run $"reproduce --out '{folder}' --figure 3 --figure 6 --threads 1").Exit 0 "exit"
                Expect.hasLength (contents folder) 4 "only those figures"
                Expect.all (contents folder) (fun file -> file.Value = whole.Value[file.Key]) "the same")
        }
    ]

let private refusals =
    [
        test "an unwritable folder is refused before any computing" {
            inTemporaryFolder (fun folder ->
                let file = Path.Combine(folder, "file")
                File.WriteAllText(file, "mine")
                Directory.CreateDirectory(Path.Combine(folder, "report.html")) |> ignore

                for place in [ file; Path.Combine(file, "inside"); folder ] do
                    // Any computing would see the cancellation first, and exit with 130.
                    let terminal =
                        Terminal(
                            TextWriter.Null,
                            TextWriter.Null,
                            (fun () -> Stream.Null),
                            Cancellation = CancellationToken true
                        )

                    Expect.equal (App.Run([| "reproduce"; "--out"; place |], terminal)) 2 place

                Expect.equal (contents folder) (Map [ "file", "mine" ]) "nothing is written")
        }
        test "a missing folder or an unknown figure is refused" {
            expectRefusal [ "--out" ] "reproduce"
            expectRefusal [ "'9'"; "8, A" ] "reproduce --out unused --figure 9"
        }
    ]

let private verdicts =
    [
        test "a claim agrees only within its tolerance" {
            let agrees measured =
                Claim("name", "", [| 0.3 |], [| measured |], 0.05, "").Agrees

            Expect.equal (List.map agrees [ 0.34; 0.36; 0.24; nan ]) [ true; false; false; false ] "verdicts"
        }
        test "the advice follows the comparisons, whoever wins" {
            let pair setting gap =
                PolicyComparison(
                    setting,
                    10,
                    RegretWithMargin(1., 0.05),
                    RegretWithMargin(gap, 0.05),
                    RegretWithMargin(gap, 0.05)
                )

            let r2Loses, r2Wins, level = pair "a" -0.1, pair "b" 0.1, pair "c" -0.03

            for comparisons, choice, thompson in
                [
                    [ r2Loses; level ], "Pick IDS rather", "is the one to pick, for a at 10 rounds."
                    [ r2Wins; level ], "Pick R2 wherever", "in 1 of the 2, by 9.1%"
                    [ r2Loses; r2Wins ], "Pick R2 for problems like b at 10 rounds,", "for a at"
                    [ level ], "Pick either", "not shown to beat Thompson Sampling for c"
                ] do
                Expect.stringContains (Advice.Choice comparisons) choice "R2 or IDS"
                Expect.stringContains (Advice.AgainstThompson comparisons) thompson "against Thompson Sampling"
        }
    ]

[<Tests>]
let tests = testList "reproduce" (outputs @ refusals @ verdicts)
