/// The test of the model's fit: against closed forms, and its false alarms on data that do fit.
module Properties.ModelFitTests

open System
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics
open R2Bandit
open Properties.Checks

let arm name (periods: ArmData seq) =
    ArmData.FromPeriods(name, readOnlyDict (periods |> Seq.mapi (fun period data -> string period, data)))

let rates name counts =
    arm name [ for successes, trials in counts -> ArmData.Binary("", successes, trials) ]

/// Each mean has variance 1/2, so that each difference has variance 1.
let means name values =
    arm name [ for value in values -> ArmData.Numeric("", 20_000L, value, 100.0) ]

let decideWith options (arms: ArmData list) =
    Decision.Make(Array.ofList arms, options)

let decide = decideWith (DecisionOptions(Policy = Policy.Greedy))

/// How many of 300 experiments with no real change are said not to fit. The level of 0.3% expects one.
let falseAlarms arms periods (draw: Random -> int -> ArmData) =
    let random = MathNet.Numerics.Random.Xoshiro256StarStar(1, false)

    let experiment () =
        [ for name in 1..arms -> arm (string name) (List.init periods (draw random)) ]

    List.length
        [
            for _ in 1..300 do
                if not (decide (experiment ())).ModelFits.Value then
                    yield ()
        ]

let conversions trials (random: Random) period =
    ArmData.Binary("", Binomial.Sample(random, 0.03 + 0.01 * float (period % 3), trials), trials)

let revenue trials (random: Random) _ =
    let sales =
        Array.init (Binomial.Sample(random, 0.05, trials)) (fun _ -> LogNormal.Sample(random, 3.0, 1.0))

    let all = Array.append sales (Array.zeroCreate (trials - sales.Length))
    ArmData.WithZeros("", trials, all.Mean(), all.StandardDeviation(), sales.Length)

[<Tests>]
let tests =
    testList
        "decide tests its model"
        [
            test "Cochran's Q is tested at 0.3%" {
                // Q is gap²/2, on one degree of freedom, whose critical value is 8.81.
                for gap, fits in [ 4.19, true; 4.21, false ] do
                    let decision = decide [ means "A" [ 0.0; 0.0 ]; means "B" [ 5.0; 5.0 + gap ] ]
                    Expect.equal decision.ModelFits.Value fits $"{gap}"
            }

            test "swings give the paired t test and its interval" {
                for gaps in [ [ 9.0; -4.0; 7.0; -2.0; 12.0; 1.0 ]; [ 200.0; 210.0 ] ] do
                    let decision = decide [ means "A" [ for _ in gaps -> 0.0 ]; means "B" gaps ]

                    let freedom, error =
                        float gaps.Length - 1.0, gaps.StandardDeviation() / sqrt (float gaps.Length)

                    let struct (low, high) = decision.Arms[1].Interval
                    let chance = StudentT.CDF(0.0, error, freedom, gaps.Mean())
                    expectWithin 1e-5 decision.Arms[1].ProbabilityBest chance "P(best)"
                    expectRelative 1e-4 ((high - low) / sqrt 2.0) (StudentT.InvCDF(0.0, error, freedom, 0.975)) "width"
            }

            test "late conversions, which favour the arm that lost its traffic, give a tie" {
                let a = rates "A" [ 900L, 35_000L; 300L, 3500L; 200L, 3500L ]
                let b = rates "B" [ 990L, 35_000L; 2340L, 66_500L; 2800L, 66_500L ]
                let decision = decide [ a; b ]
                expectWithin 1e-9 decision.Arms[0].ProbabilityBest 0.5 "P(best)"
                Expect.stringContains (String.concat "" decision.Notes) "taken as tied" "and said"
                Expect.stringContains (String.concat "" decision.Notes) "in the period of its visit" "with the cure"
            }

            test "a model that does not fit never advises stopping" {
                let advice last =
                    let options =
                        DecisionOptions(Policy = Policy.NearOptimal, Batch = 100, Horizon = 1000)

                    let steady = List.replicate 9 100.0

                    let decision =
                        decideWith options [ means "A" (0.0 :: steady); means "B" (last :: List.map ((+) 90.0) steady) ]

                    decision.ModelFits.Value, decision.WorthTesting.Value

                Expect.equal [ advice 90.0; advice 97.0 ] [ true, false; false, true ] "fits, and worth testing"
            }

            test "the fit is not tested without periods, or when they are added up" {
                let swinging = [ means "A" [ 0.0; 0.0 ]; means "B" [ 9.0; -9.0 ] ]
                Expect.isFalse (decideWith (DecisionOptions(WithinPeriods = false)) swinging).ModelFits.HasValue "added"
                Expect.isFalse (decide [ means "A" [ 0.0 ]; means "B" [ 9.0 ] ]).ModelFits.HasValue "one period"
            }

            for name, arms, periods, draw in
                [
                    "large cells", 2, 8, conversions 5000
                    "cells that expect one success", 3, 40, conversions 25
                    "cells that expect less", 6, 20, conversions 14
                    "skewed revenue", 2, 14, revenue 400
                ] do
                test $"%s{name} seldom give a false alarm" {
                    Expect.isLessThanOrEqual (falseAlarms arms periods draw) 4 "of 300"
                }
        ]
