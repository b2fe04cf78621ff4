module Properties.CompareTests

open System
open System.IO
open System.Threading
open System.Xml.Linq
open Expecto
open R2Bandit.Cli
open Properties.Checks
open Properties.Tool

let private small =
    "2xbeta:1,1 --horizon 20 --truncation 80 --policy r2 --policy ts"

let private exact =
    [
        test "regret keeps the policies' order and spelling, and subtracts the first" {
            let result =
                json "regret 2xbeta:1,1 --horizon 20 --truncation 80 --policy R2 --policy ts"

            expectWithin 1e-9 (number "policies/R2/cumulativeRegret/-1" result) 0.943005732637154 "r2"
            expectWithin 1e-9 (number "policies/1/difference/cumulativeRegret/19" result) 0.458536087196336 "ts - r2"
            Expect.isNull (at "policies/0/difference" result) "the first has none"
        }
        test "regret reports a truncation that gives the same curve when asked for" {
            let chosen = json "regret 2xbeta:1,1 --horizon 5 --policy r2"
            let size = number "policies/r2/truncation" chosen
            let given = json $"regret 2xbeta:1,1 --horizon 5 --policy r2 --truncation {size}"
            Expect.equal (string<obj> given) (string<obj> chosen) "the same result"
        }
        test "at a truth, pulls, reward and regret tell one story" {
            let policy =
                json "regret 2xbeta:1,1 --horizon 12 --policy ts --truth 0.3,0.5"
                |> at "policies/ts"

            let regret = number "cumulativeRegret/-1" policy
            expectWithin 1e-12 regret (0.2 * number "expectedPulls/0" policy) "the gap times the worse arm's pulls"
            expectWithin 1e-12 (number "rewardMean" policy) (6. - regret) "the best reward less the regret"
            Expect.isGreaterThan (number "rewardVariance" policy) 0. "variance"
        }
        test "the table shows totals, differences, pulls and the truncation" {
            let table = (run $"regret {small}").Out

            for phrase in [ "round 20"; "0.94301"; "minus r2"; "+0.45854"; "10.00"; "80" ] do
                Expect.stringContains table phrase "table"
        }
    ]

let private simulated =
    [
        test "simulate prints the same for any thread count, and something else for another seed" {
            let output options =
                (run $"simulate 3xbeta:1,1 --horizon 30 --trials 500 --json %s{options}").Out

            Expect.equal (output "--threads 1") (output "--threads 3") "threads"
            Expect.notEqual (output "--seed 2") (output "--seed 1") "seeds"
        }
        test "the paired difference covers the exact one, more tightly than unpaired errors would" {
            let result = json $"simulate {small} --trials 20000"
            let error = number "policies/ts/difference/standardError/-1" result

            let alone policy =
                number $"policies/%s{policy}/standardError/-1" result

            expectWithin (4. * error) (number "policies/ts/difference/cumulativeRegret/-1" result) 0.458536 "ts - r2"
            Expect.isLessThan error (sqrt (alone "r2" ** 2. + alone "ts" ** 2.)) "pairing"
        }
        test "one batch of Thompson Sampling is an even split at the truth" {
            let result =
                json "simulate 2xbeta:1,1 --horizon 100 --batch 100 --truth 0.1,0.9 --trials 200 --policy ts"

            expectWithin 1.5 (number "policies/ts/cumulativeRegret/-1" result) 40. "half the pulls lose 0.8"
        }
        test "a single trial has null standard errors" {
            let result = json "simulate 2xbeta:1,1 --horizon 3 --trials 1 --policy ts"
            Expect.isNull (at "policies/ts/standardError/2" result) "undefined"
        }
    ]

let private power command =
    test $"%s{command} passes --power to r2" {
        let total options =
            json $"{command} {small} %s{options}"
            |> number "policies/r2/cumulativeRegret/-1"

        Expect.notEqual (total "--power 4") (total "") "another objective"
    }

let private files command bands =
    test $"%s{command} writes the JSON's numbers as rows, and draws them" {
        inTemporaryFolder (fun folder ->
            let csv, plot = Path.Combine(folder, "a.csv"), Path.Combine(folder, "a.svg")
            let result = json $"{command} {small} --csv '{csv}' --plot '{plot}'"
            let rows = File.ReadAllLines csv |> Array.map _.Split(',')

            Expect.equal
                (rows[0][..2], rows[40][..1])
                ([| "policy"; "round"; "cumulative_regret" |], [| "ts"; "20" |])
                "shape"

            Expect.equal [ for row in rows[21..] -> float row[2] ] (numbers "policies/ts/cumulativeRegret" result) "ts"

            let shapes =
                XElement.Load(plot).Descendants()
                |> Seq.filter (fun shape -> shape.Name.LocalName = "polygon")

            Expect.hasLength shapes (2 * bands) "each band, and its swatch in the legend")
    }

let private interruption command =
    test $"%s{command} stops on Ctrl-C with no result and no file" {
        inTemporaryFolder (fun folder ->
            use out = new StringWriter()

            let terminal =
                Terminal(out, TextWriter.Null, (fun () -> Stream.Null), Cancellation = CancellationToken true)

            let code =
                App.Run(words $"""{command} {small} --csv '{Path.Combine(folder, "a.csv")}'""", terminal)

            Expect.equal (code, string<obj> out, Directory.GetFiles folder) (130, "", [||]) "nothing is left")
    }

let private refusals command =
    [
        for options, phrases in
            [
                "", [ "--horizon" ]
                "--horizon 0", [ "horizon"; "0" ]
                "--horizon 2e9", [ "horizon"; "2000000000" ]
                "--horizon 5 --truth 0.5", [ "--truth '0.5'"; "2 means" ]
                "--horizon 5 --truth 0.5,NaN", [ "'NaN'" ]
                "--horizon 5 --truth 0.5,1.5", [ "truth"; "1.5" ]
                "--horizon 50 --truncation 20", [ "truncation"; "20" ]
                "--horizon 5 --plot curves.png", [ "curves.png"; ".svg" ]
            ] do
            test $"%s{command} refuses '{options}'" { expectRefusal phrases $"{command} 2xbeta:1,1 {options}" }
    ]

[<Tests>]
let tests =
    testList
        "compare"
        [
            yield! exact @ simulated
            for command, bands in [ "regret", 0; "simulate", 2 ] do
                yield! [ power command; files command bands; interruption command ] @ refusals command
        ]
