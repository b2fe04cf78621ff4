/// What a report needs: lift, levels and the planned split. Also counts under a Gamma prior.
module Properties.DecideReportTests

open Expecto
open MathNet.Numerics.Distributions
open Properties.Checks
open Properties.Tool
open Properties.UserFiles

let read options = decide $"--policy ts %s{options}"
let totals rows = $"arm,trials,successes\n%s{rows}"
let uneven = totals "A,10000,400\nB,9000,400"

/// The ratios at the interval's start, the median and the interval's end.
let ratios root =
    let ends = numbers "arms/B/liftInterval" root
    [ 1.0 + ends[0]; 1.0 + number "arms/B/lift" root; 1.0 + ends[1] ]

let lifts =
    [
        test "the ratio of two Gamma means has Fisher's law" {
            for first, second in [ 0, 3; 40, 55; 90_000, 12; 12, 90_000 ] do
                let result =
                    read "--prior gamma:1,1 --control A --level 0.9" (totals $"A,99,%d{first}\nB,199,%d{second}")

                let a, b = float first + 1.0, float second + 1.0

                let below ratio =
                    Beta.CDF(b, a, 2.0 * ratio / (1.0 + 2.0 * ratio))

                expectAllWithin 1e-7 (List.map below (ratios result)) [ 0.05; 0.5; 0.95 ] $"%d{first}, %d{second}"
                expectWithin 1e-7 (number "arms/B/probabilityBeatsControl" result) (1.0 - below 1.0) "beats"
        }

        test "that of two Gaussian means has Fieller's" {
            for mean in [ 11.0; 0.0; -3.0 ] do
                let result = read "--control A" $"arm,n,mean,sd\nA,100,10,10\nB,400,{mean},10"

                let below ratio =
                    Normal.CDF(0.0, sqrt (0.25 + ratio * ratio), 10.0 * ratio - mean)

                expectAllWithin 1e-7 (List.map below (ratios result)) [ 0.025; 0.5; 0.975 ] $"{mean}"
        }

        test "that of two flat rates, the roughest case, is within a part in a thousand" {
            for ratio, exact in List.zip (ratios (read "--control A" (totals "A,0,0\nB,0,0"))) [ 0.05; 1.0; 20.0 ] do
                expectRelative 1e-3 ratio exact "P(ratio < r) is r/2 up to 1"
        }

        test "lower is better under --minimize, and the lift keeps its sign" {
            let higher, lower = read "--control A" uneven, read "--control A --minimize" uneven
            expectWithin 1e-4 (number "arms/B/probabilityBeatsControl" higher) 0.9361 "higher"
            expectWithin 1e-4 (number "arms/B/probabilityBeatsControl" lower) 0.0639 "lower"
            Expect.equal (ratios lower) (ratios higher) "the same lift"
            expectPhrases [ "against 'A'"; "+11.11%" ] (runDecide "--control A" (utf8 uneven)).Out
        }

        test "a control that may be 0 gives no lift" {
            let result = read "--control A" "arm,n,mean,sd\nA,100,1,10\nB,100,2,10"
            Expect.isNull (at "arms/B/lift" result) "no lift"
            expectNote [ "'A' may be 0" ] result
            expectRefused [ "'C'"; "no such arm" ] "--control C" uneven
        }
    ]

let checks =
    [
        test "--level sets the intervals" {
            let result = read "--level 0.5" "arm,reward\nA,1\nB,0"
            expectAllWithin 1e-9 (numbers "arms/A/interval" result) [ 0.5; sqrt 0.75 ] "Beta(2,1)"
            expectPhrases [ "50% interval" ] (runDecide "--level 0.5" (utf8 uneven)).Out
            expectRefused [ "level"; "90" ] "--level 90" uneven
        }

        test "the split is tested against the plan at 0.1%" {
            // χ² is 10.76 and 10.89, either side of 10.83.
            for extra, fits in [ 164, "true"; 165, "false" ] do
                for plan in [ "--planned A=0.5"; "--planned A=50 --planned B=50" ] do
                    let result = read plan (totals $"A,%d{5000 + extra},90\nB,%d{5000 - extra},90")
                    Expect.equal (string result["splitFits"], (notesOf result).IsEmpty) (fits, fits = "true") plan

            expectRefused [ "add up to 1.2" ] "--planned A=1.2" uneven
            expectRefused [ "arm's name" ] "--planned 0.5" uneven
        }

        test "testing is not worth it with one pull left after the batch" {
            let table horizon =
                let options = $"--policy near-optimal --batch 1000 --horizon %d{horizon}"
                (runDecide options (utf8 (totals "A,1000,50\nB,1000,50"))).Out

            expectPhrases [ "Only one pull is left" ] (table 1001)
            expectPhrases [ "More testing is worth it" ] (table 2000)
        }
    ]

let counting =
    let gamma options = read $"--prior gamma:2,1 %s{options}"

    [
        test "rows of counts, totals and means give Gamma(A + total, B + trials)" {
            for file in
                [
                    "arm,reward\nA,3\nA,0\nA,4\nB,1\nB,1"
                    totals "A,3,7\nB,2,2"
                    totals "A,1,3\nA,2,4\nB,2,2"
                    $"arm,n,mean,sd\nA,3,{7.0 / 3.0},2\nB,2,1,0"
                ] do
                let result = gamma "" file
                Expect.equal (each "mean" result) [ 9.0 / 4.0; 4.0 / 3.0 ] file
                expectWithin 1e-9 (number "arms/B/probabilityBest" result) (Beta.CDF(9.0, 4.0, 4.0 / 7.0)) "P(best)"
                expectNoNote result
        }

        test "a user's events add up" {
            let result = gamma "--unit user" "user,arm,clicked\n1,A,1\n1,A,1\n2,B,0"
            Expect.equal (each "mean" result) [ 2.0; 1.0 ] "two events of one user"
        }

        test "what is no count is refused" {
            let refused phrases options =
                expectRefused phrases $"--prior gamma:2,1 %s{options}"

            refused [ "line 3"; "negative"; "Gamma" ] "" "arm,reward\nA,3\nB,-1"
            refused [ "line 3"; "'2.5'"; "whole number" ] "" "arm,reward\nA,3\nB,2.5"
            refused [ "line 2"; "negative" ] "" "arm,n,mean,sd\nA,9,-1,1\nB,9,1,1"
            refused [ "lowest Poisson mean" ] "--minimize" uneven
            expectRefused [ "'B' has none" ] "--prior A=gamma:2,1" uneven
        }

        test "overdispersion gets a note, and Poisson counts get none" {
            let random = System.Random 1

            let file (mean: unit -> float) =
                repeated "arm,reward" [ for row in 1..600 -> 1, $"%d{row % 2},%d{Poisson.Sample(random, mean ())}" ]

            expectNoNote (gamma "" (file (fun () -> 3.0)))
            expectNote [ "overdispersed" ] (gamma "" (file (fun () -> Gamma.Sample(random, 1.0, 1.0 / 3.0))))
        }

        test "counts are compared within periods by their pooled log ratio" {
            let result =
                read
                    "--prior gamma:1,0.01 --batch 100"
                    "week,arm,users,orders\n1,A,100,400\n1,B,100,440\n2,A,190,1520\n2,B,10,88"

            let precision =
                1.0 / (1.0 / 400.0 + 1.0 / 440.0) + 1.0 / (1.0 / 1520.0 + 1.0 / 88.0)

            expectWithin
                0.002
                (number "arms/B/probabilityBest" result)
                (Normal.CDF(0.0, precision ** -0.5, log 1.1))
                "P"

            Expect.equal (List.sum (each<int> "next" result)) 100 "the batch"
        }
    ]

[<Tests>]
let tests = testList "decide reports" (lifts @ checks @ counting)
