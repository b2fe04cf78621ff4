/// The library's comparison within periods, against closed forms and against its own promises.
module Properties.PeriodTests

open System
open Expecto
open MathNet.Numerics.Distributions
open R2Bandit
open Properties.Checks

let arm name (periods: (int * ArmData) list) =
    ArmData.FromPeriods(name, readOnlyDict [ for period, data in periods -> string period, data ])

let rate successes trials = ArmData.Binary("", successes, trials)

let mean value trials =
    ArmData.Numeric("", trials, value, 10.0)

let decideWith (within: Nullable<bool>) (arms: ArmData list) =
    Decision.Make(Array.ofList arms, DecisionOptions(Policy = Policy.ThompsonSampling, WithinPeriods = within))

let withinPeriods = decideWith (Nullable true)
let asNeeded = decideWith (Nullable())

/// The mean and variance of the periods' differences, each weighted by its precision.
let pooled (differences: (float * float) list) =
    let precision = differences |> List.sumBy (fun (_, variance) -> 1.0 / variance)

    List.sumBy (fun (difference, variance) -> difference / variance) differences
    / precision,
    1.0 / precision

[<Tests>]
let tests =
    testList
        "decide within periods"
        [
            test "two numeric arms differ by the precision-weighted mean of their differences" {
                let decision =
                    asNeeded
                        [
                            arm "A" [ 1, mean 10.0 1000L; 2, mean 20.0 1900L ]
                            arm "B" [ 1, mean 10.5 1000L; 2, mean 22.0 100L ]
                        ]

                let gap, variance = pooled [ 0.5, 0.1 + 0.1; 2.0, 1.0 + 1.0 / 19.0 ]
                expectWithin 1e-6 decision.Arms[1].ProbabilityBest (Normal.CDF(0.0, sqrt variance, gap)) "P(best)"
                Expect.isTrue decision.WithinPeriods "chosen unasked"
                Expect.stringContains (Seq.exactlyOne decision.Notes) "within periods" "and said"
            }

            test "two rates differ by about Woolf's pooled log odds ratio" {
                let logOddsRatio (a, b, c, d) =
                    log (c * b / (a * d)), 1.0 / a + 1.0 / b + 1.0 / c + 1.0 / d

                let gap, variance =
                    pooled (List.map logOddsRatio [ 400.0, 9600.0, 440.0, 9560.0; 1520.0, 17480.0, 88.0, 912.0 ])

                let decision =
                    asNeeded
                        [
                            arm "A" [ 1, rate 400L 10000L; 2, rate 1520L 19000L ]
                            arm "B" [ 1, rate 440L 10000L; 2, rate 88L 1000L ]
                        ]

                expectWithin 0.002 decision.Arms[1].ProbabilityBest (Normal.CDF(0.0, sqrt variance, gap)) "P(best)"
            }

            test "three arms that each pause once keep their exact differences" {
                let decision =
                    withinPeriods
                        [
                            arm "A" [ 1, mean 0.0 100L; 3, mean 90.0 100L ]
                            arm "B" [ 1, mean 1.0 100L; 2, mean 51.0 100L ]
                            arm "C" [ 2, mean 53.0 100L; 3, mean 93.0 100L ]
                        ]

                // A difference is seen once directly, with variance 2, and once through the third arm, with 4.
                let beliefs = [ for result in decision.Arms -> result.Posterior ]
                expectAllWithin 1e-9 [ for one in beliefs -> one.Mean - beliefs[0].Mean ] [ 0.0; 1.0; 3.0 ] "gaps"
                expectAllWithin 1e-9 [ for one in beliefs -> one.Variance ] (List.replicate 3 (2.0 / 3.0)) "variances"
            }

            test "one period gives the plain posteriors" {
                let arms = [ arm "A" [ 1, rate 0L 50L ]; arm "B" [ 1, rate 7L 90L ]; arm "new" [] ]

                for within, plain in Seq.zip (withinPeriods arms).Arms (decideWith (Nullable false) arms).Arms do
                    expectRelative 1e-6 within.Posterior.Alpha plain.Posterior.Alpha "α"
                    expectRelative 1e-6 within.Posterior.Beta plain.Posterior.Beta "β"
            }

            test "arms that share no period cannot be compared" {
                let arms = [ arm "A" [ 1, rate 5L 90L ]; arm "B" [ 2, rate 7L 80L ] ]
                Expect.sequenceEqual (PeriodCheck.Of(Array.ofList arms)).UnlinkedArms [ "B" ] "the smaller"
                Expect.throwsT<BanditInputException> (fun () -> withinPeriods arms |> ignore) "refused"
            }

            test "equal arms under a trend are seldom told apart" {
                let random = Random 1

                let isFalseAlarm _ =
                    let weekly trialsOf =
                        [
                            for week in 0..3 ->
                                let trials = trialsOf week
                                week, rate (Binomial.Sample(random, 0.05 * 1.4 ** float week, trials)) (int64 trials)
                        ]

                    let decision =
                        asNeeded
                            [
                                arm "A" (weekly (fun week -> 500 + 400 * week))
                                arm "B" (weekly (fun week -> 1500 - 400 * week))
                            ]

                    abs (decision.Arms[0].ProbabilityBest - 0.5) > 0.45

                // A tenth of 1,000 runs should be, give or take three standard errors.
                expectWithin 29.0 (float (List.length (List.filter isFalseAlarm [ 1..1000 ]))) 100.0 "beyond 95%"
            }
        ]
