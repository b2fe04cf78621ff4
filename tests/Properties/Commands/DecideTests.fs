module Properties.DecideTests

open System.IO
open System.Xml.Linq
open Expecto
open MathNet.Numerics.Distributions
open Properties.Checks
open Properties.Tool
open Properties.UserFiles

let totals rows = $"arm,trials,successes\n%s{rows}"
let two = totals "A,1000,50\nB,1000,56"
let three = totals "A,1000,50\nB,1000,56\nC,400,15"
let method root = (at "method" root).GetValue<string>()

let expectSame fields tolerance one other =
    for field in fields do
        expectAllWithin tolerance (each field one) (each field other) field

let posteriors =
    [
        test "a Beta posterior has its closed-form mean, interval and loss" {
            // Beta(2,1) against Beta(1,2): the first has the distribution function x², and E max is 7/10.
            let result = decide "--policy ts" "arm,reward\nA,1\nB,0"
            expectAllWithin 1e-12 (each "mean" result) [ 2.0 / 3.0; 1.0 / 3.0 ] "mean"
            expectAllWithin 1e-9 (numbers "arms/A/interval" result) [ sqrt 0.025; sqrt 0.975 ] "interval"
            expectAllWithin 1e-9 (each "expectedLoss" result) [ 0.7 - 2.0 / 3.0; 0.7 - 1.0 / 3.0 ] "loss"
        }

        test "P(best) does not collapse at large counts" {
            for trials in [ 1e8; 1e10; 1e12 ] do
                let extra = round (sqrt (trials / 2.0))

                let result =
                    decide "--policy ts" (totals $"A,{trials},{trials / 2.0 + extra}\nB,{trials},{trials / 2.0}")

                expectWithin 1e-4 (number "arms/A/probabilityBest" result) (Normal.CDF(0.0, 1.0, 1.0)) $"at {trials}"
        }

        test "each numeric arm has its own noise" {
            let result = decide "--policy ts" "arm,n,mean,sd\nA,100,10,30\nB,100,5,40"
            expectWithin 1e-12 (number "arms/A/probabilityBest" result) (Normal.CDF(0.0, 5.0, 5.0)) "P(best)"
            expectWithin 1e-9 (number "arms/B/interval/1" result) (Normal.InvCDF(5.0, 4.0, 0.975)) "interval"
        }

        test "an arm with one observation or no spread borrows the pooled noise" {
            let file = "arm,n,mean,sd\nA,51,0,1\nB,51,0,7\nC,1,2,\nD,25,2,0"
            let result, notes = decideBytes "--policy ts" (utf8 file)
            expectWithin 1e-9 (number "arms/C/interval/1" result) (Normal.InvCDF(2.0, 5.0, 0.975)) "one observation"
            expectWithin 1e-9 (number "arms/D/interval/1" result) (Normal.InvCDF(2.0, 1.0, 0.975)) "no spread"
            expectPhrases [ "taken as 5"; "'C', 'D'" ] notes
        }

        test "with no spread in any arm, the noise is that of all the rewards" {
            let result = decide "--policy ts" "arm,reward\nA,3\nB,5"
            expectWithin 1e-12 (number "arms/B/probabilityBest" result) (Normal.CDF(0.0, 2.0, 2.0)) "P(best)"
            expectAllWithin 1e-12 (each "allocation" (decide "" "arm,reward\nA,3\nB,3")) [ 0.5; 0.5 ] "all equal"
        }

        test "a prior is worth its counts" {
            expectSame
                [ "mean"; "probabilityBest"; "allocation" ]
                1e-12
                (decide "--prior beta:3,41" three)
                (decide "" (totals "A,1042,52\nB,1042,58\nC,442,17"))

            let result =
                decide "--policy ts --prior normal:0,sd=3" "arm,n,mean,sd\nA,100,10,30\nB,0,,"

            expectAllWithin 1e-12 (each "mean" result) [ 5.0; 0.0 ] "half way to the prior"
        }

        test "a flat prior that outweighs an arm's data gets a note" {
            let file = utf8 (totals "A,2000,20\nB,1980,20\nC,20,0")
            decideBytes "" file |> snd |> expectPhrases [ "beta:1,99"; "data of: 'C'." ]
            Expect.equal (snd (decideBytes "--prior beta:1,99" file)) "" "no note under the user's own prior"
        }

        test "--minimize is maximising the opposite outcome" {
            let fields = [ "probabilityBest"; "expectedLoss"; "allocation" ]
            let lowest = decide "--minimize --batch 500 --prior beta:2,30" three
            let opposite = totals "A,1000,950\nB,1000,944\nC,400,385"
            expectSame fields 1e-12 lowest (decide "--batch 500 --prior beta:30,2" opposite)
            expectWithin 1e-12 (number "arms/A/mean" lowest) (52.0 / 1032.0) "the mean is still the file's"

            let costs sign =
                $"arm,n,mean,sd\nA,40,%s{sign}9,3\nB,50,%s{sign}10,4\nC,9,%s{sign}11,5"

            expectSame fields 1e-12 (decide "--minimize" (costs "")) (decide "" (costs "-"))
        }
    ]

let splits =
    [
        test "the default is r2 for two arms and ids for more, for one pull" {
            for file, policy in [ two, "r2"; three, "ids" ] do
                let result = decide "" file
                Expect.equal ((at "policy" result).GetValue<string>()) policy "policy"
                Expect.stringContains (method result) "next single pull" "method"
                Expect.stringContains (runDecide "" (utf8 file)).Out "next single pull" "table"
        }

        test "a large batch is spread where one pull is not" {
            for file in [ totals "A,1000,50\nB,1000,51"; totals "A,1000,50\nB,1000,51\nC,1000,30" ] do
                expectWithin 1e-9 (number "arms/B/allocation" (decide "" file)) 1.0 "one pull goes to the leader"
                let result = decide "--batch 20000" file
                Expect.equal (List.sum (each<int> "next" result)) 20000 "next sums to the batch"
                Expect.isLessThan (List.max (each<float> "allocation" result)) 0.9 "no arm takes it all"
                Expect.stringContains (method result) "planned" "method"
        }

        test "identical arms share evenly under every policy" {
            for policy in [ "ts"; "ids"; "greedy"; "ucb1"; "ids --batch 900" ] do
                let result = decide $"--policy {policy}" (totals "A,70,7\nB,70,7\nC,70,7")
                expectAllWithin 1e-12 (each "allocation" result) (List.replicate 3 (1.0 / 3.0)) policy
        }

        test "the odd pull of a tie goes now to one arm and now to the other" {
            let firstGets trials =
                (each<int> "next" (decide "--policy ts --batch 3" (totals $"A,{trials},5\nB,{trials},5"))).Head

            let timesFirst =
                [ 10..69 ] |> List.filter (fun trials -> firstGets trials = 2) |> List.length

            Expect.isTrue (20 <= timesFirst && timesFirst <= 40) $"the first arm won {timesFirst} of 60"
        }

        test "the floor mixes with the policy's shares, and holds in whole numbers" {
            let free = each<float> "allocation" (decide "--batch 150" three)
            let floored = decide "--batch 150 --floor 0.03" three
            expectAllWithin 1e-15 (each "allocation" floored) [ for share in free -> 0.03 + 0.91 * share ] "shares"
            Expect.equal (List.min (each<int> "next" floored)) 5 "4.5 pulls round up"
        }

        test "arms can be left out, and added without data" {
            let result = decide "--exclude C --add-arm New --batch 1000" (three + "\nD,0,0")
            Expect.equal (each "name" result) [ "A"; "B"; "D"; "New" ] "arms"
            Expect.equal (number "arms/New/allocation" result) (number "arms/D/allocation" result) "both are new"
            Expect.isGreaterThan (number "arms/New/next" result) 100.0 "a new arm is tried"

            let numeric =
                decide "--add-arm New --batch 100" "arm,n,mean,sd\nA,400,10,3\nB,400,10.2,3"

            Expect.isGreaterThan (number "arms/New/next" numeric) 0.0 "a new numeric arm is tried"
        }

        test "options out of range are refused" {
            expectRefused [ "0.4"; "3 arms" ] "--floor 0.4" three
            expectRefused [ "-0.1" ] "--floor -0.1" three
            expectRefused [ "batch"; "0" ] "--batch 0" three
            expectRefused [ "known:0.5" ] "--prior known:0.5" three
            expectRefusal [ "no file 'absent.csv'" ] "decide absent.csv"
        }
    ]

let singleArms =
    let holdout = totals "A,4000,120\nB,4000,160\nC,4000,170"

    [
        test "one arm may have its own floor" {
            let shares = each<float> "allocation" (decide "--policy ts" holdout)
            let result = decide "--policy ts --floor A=0.2 --floor 0.05" holdout

            let expected =
                List.map2 (fun floor share -> floor + 0.7 * share) [ 0.2; 0.05; 0.05 ] shares

            expectAllWithin 1e-12 (each "allocation" result) expected "allocation"

            for batch in 7..40 do
                let next =
                    each<int> "next" (decide $"--policy ts --floor A=0.25 --batch {batch}" holdout)

                Expect.isGreaterThanOrEqual (4 * next[0]) batch "rounding keeps the floor"
                Expect.equal (List.sum next) batch "the whole batch"
        }

        test "one arm may have its own prior" {
            decide "--policy ts --prior A=beta:30,970" holdout
            |> expectBest 1e-9 [ 8.425602242785223e-05; 0.2872647545671198; 0.712650989410453 ]

            let result =
                decide "--policy ts --prior A=normal:0,sd=3" "arm,n,mean,sd\nA,100,10,30\nB,100,10,30"

            expectAllWithin 1e-12 (each "mean" result) [ 5.0; 10.0 ] "only A moves"
        }

        test "floors and priors that cannot hold are refused" {
            expectRefused [ "'D'"; "no such arm" ] "--floor D=0.1" holdout
            expectRefused [ "110%" ] "--floor A=0.7 --floor 0.2" holdout
            expectRefused [ "twice" ] "--floor A=0.1 --floor A=0.2" holdout
            expectRefused [ "one family" ] "--prior A=beta:1,9 --prior normal:0,sd=1" holdout
        }

        test "the footer says why an arm that may be best gets nothing" {
            let table options file = (runDecide options (utf8 file)).Out

            let phrases =
                [ "'A' may be best but gets nothing"; "--floor"; "--policy guard:0.5:ids" ]

            expectPhrases phrases (table "--policy greedy" two)
            expectPhrases phrases (table "--policy ids --batch 10" two)

            for options, file in
                [
                    "--policy greedy --floor 0.01", two
                    "--policy ts --batch 1", two
                    "--policy greedy", totals "A,1000,20\nB,1000,56"
                ] do
                Expect.isFalse ((table options file).Contains "gets nothing") options
        }
    ]

let outputs =
    [
        test "names stay text in the terminal, in SVG and in CSV" {
            inTemporaryFolder (fun folder ->
                let csv, svg = Path.Combine(folder, "split.csv"), Path.Combine(folder, "split.svg")
                let file = totals "=1+1,10,1\n<script>&,10,2\n[red]\u001b[31m,10,3"
                let outcome = runDecide $"--csv '{csv}' --plot '{svg}'" (utf8 file)
                Expect.stringContains outcome.Out @"[red]\u001b[31m" "the escape is shown, not obeyed"
                Expect.stringStarts (File.ReadAllLines csv).[1] "'=1+1,10,1," "no formula"
                let elements = List.ofSeq (XDocument.Load(svg).Descendants())
                Expect.all elements (fun element -> element.Name.LocalName <> "script") "no markup"
                Expect.exists elements (fun element -> element.Value = "<script>&") "the name is drawn")
        }

        test "the input is never overwritten" {
            inTemporaryFolder (fun folder ->
                let path = Path.Combine(folder, "results.csv")
                File.WriteAllText(path, two)
                expectRefusal [ "is the input" ] $"decide '{path}' --csv '{path}'"
                Expect.equal (File.ReadAllText path) two "the data are intact")
        }
    ]

[<Tests>]
let tests = testList "decide" (posteriors @ splits @ singleArms @ outputs)
