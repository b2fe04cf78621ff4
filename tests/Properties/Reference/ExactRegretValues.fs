/// Values that were computed independently of this project.
module Properties.ExactRegretValues

open Expecto
open R2Bandit
open Properties.Checks
open Properties.SmallBandits
open Properties.SampleArms

let private expectTotals tolerance arms options (expected: (string * float) list) =
    for name, total in expected do
        expectWithin tolerance (Seq.last (curveOf arms (Policy.Parse name) options).CumulativeRegret) total name

let private solve (arms: Belief list) name options =
    Solver.Solve(arms, [ Policy.Parse name ], options).Policies[0]

[<Tests>]
let tests =
    testList
        "reference values of exact methods"
        [
            test "two uniform arms over 20 rounds" {
                expectTotals
                    1e-8
                    (uniform 2)
                    (RegretOptions(20, Truncation = 80))
                    [
                        "r2", 0.943005732637154
                        "ts", 1.40154181983349
                        "ids", 0.930258153316961
                        "ts+1", 0.99632378482868
                        "ts+2", 0.959459065177855
                        "greedy", 0.96798144404527
                        "optimal", 0.90206842747459
                    ]
            }

            test "two uniform arms over 60 rounds" {
                expectTotals
                    1e-8
                    (uniform 2)
                    (RegretOptions(60, Truncation = 80))
                    [
                        "r2", 1.58030816383345
                        "ts", 2.28985314165943
                        "ids", 1.53871127852382
                        "ts+1", 1.72380798223519
                        "ts+2", 1.62987441596049
                        "greedy", 1.88418584150501
                        "optimal", 1.43765675336444
                    ]
            }

            test "three uniform arms over 12 rounds" {
                [ "ts", 1.8337175872; "ids", 1.2244808805; "r2", 1.2356807168 ]
                |> expectTotals 1e-6 (uniform 3) (RegretOptions(12, Truncation = 16))
            }

            test "the values of three uniform arms" {
                for name, value in [ "ts", 0.4778339506; "r2", 0.31162458 ] do
                    expectWithin 1e-8 (solve (uniform 3) name (SolveOptions(Truncation = 16))).Value.Value value name
            }

            test "cubed regret on the general lattice" {
                let found =
                    solveBy
                        Methods.ValueMethod.GeneralLattice
                        (RunControl())
                        (SolveOptions(Truncation = 60, Power = 3.0))
                        Policy.R2
                        (uniform 2)

                expectRelative 1e-6 found.Value 0.0111276513526121 "value"
            }

            test "half of Thompson Sampling's regularizer stops learning" {
                let found = solve (uniform 2) "nu:0.5*nu_ts" (SolveOptions(Truncation = 40))
                Expect.equal (found.IncompleteLearning, found.Value.HasValue) (true, false) "an infinite value"
            }

            test "the optimum over 60 rounds wins as often as BinaryBandit reports" {
                let regret =
                    (solve (uniform 2) "optimal" (SolveOptions(Horizon = 60))).HorizonRegret.Value

                expectWithin 1e-10 (60.0 * 2.0 / 3.0 - regret) 38.562343246635564 "expected successes"
            }
        ]
