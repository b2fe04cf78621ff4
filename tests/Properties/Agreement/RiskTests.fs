module Properties.RiskTests

open Expecto
open FsCheck.FSharp
open R2Bandit
open Properties.Checks
open Properties.SampleArms
open Properties.SmallBandits
open Properties.Tool

let private riskOf (result: SimulationResult) =
    [ for policy in result.Policies -> policy.RegretQuantiles, policy.WrongArmRate ]

let private samples =
    Gen.choose (-300, 300)
    |> Gen.map (fun tenths -> if tenths < -250 then 0.0 else 1.37 ** float tenths)
    |> Gen.nonEmptyListOf

[<Tests>]
let tests =
    testList
        "risk"
        [
            forAll "a histogram's quantiles are within 0.4% of the sample's" 200 samples
            <| fun numbers ->
                let histogram, sorted = Mathematics.LogHistogram(), List.sort numbers

                for number in numbers do
                    histogram.Add number

                for percent in [ 50; 90; 99 ] do
                    let rank = (percent * numbers.Length + 99) / 100
                    expectRelative 0.004 (histogram.Quantile(float percent / 100.0)) sorted[rank - 1] $"{percent}"

            test "IDS has the exact risk at 0.9 and 0.99" {
                let result =
                    json "simulate 2xbeta:1,1 --horizon 201 --truth 0.9,0.99 --trials 20000 --policy ids"

                for field, exact in
                    [
                        "regretQuantiles/p50", 0.09
                        "regretQuantiles/p90", 17.46
                        "regretQuantiles/p99", 18.09
                    ] do
                    expectRelative 0.02 (number $"policies/0/{field}" result) exact field

                expectWithin 0.011 (number "policies/0/wrongArmRate" result) 0.19492696178058458 "four standard errors"
            }
            test "arms with equal pulls share a run, and any best arm is right" {
                let rate truth =
                    let options = SimulationOptions(3, Trials = 13, Truth = Array.ofList truth)
                    Simulator.Run(uniform 3, [ Policy.Ucb1 ], options).Policies[0].WrongArmRate

                expectWithin 1e-12 (rate [ 0.1; 0.2; 0.3 ]) (2.0 / 3.0) "one best arm"
                expectWithin 1e-12 (rate [ 0.3; 0.2; 0.3 ]) (1.0 / 3.0) "two"
            }
            test "a policy that never errs has no risk" {
                let first = custom "first" (fun _ -> [ 1.0; 0.0 ])
                let options = SimulationOptions(5, Trials = 9, Truth = [| 0.6; 0.2 |])

                Expect.equal
                    (riskOf (Simulator.Run(uniform 2, [ first ], options)))
                    [ struct (0.0, 0.0, 0.0), 0.0 ]
                    "none"
            }
            test "threads and shards change nothing" {
                let arms, options = uniform 3, SimulationOptions(30, Trials = 301)
                let policies = [ Policy.Ids.Guarded 0.5; Policy.ThompsonSampling ]
                let whole = Simulator.Run(arms, policies, options, RunControl(Threads = 1))

                let shards =
                    [
                        for shard in 2..-1..0 -> Simulator.RunShare(arms, policies, options, shard, 3)
                    ]

                Expect.equal (riskOf (Simulator.Merge(arms, policies, options, shards))) (riskOf whole) "risk"
            }
            test "the table shows the risk" {
                let table =
                    (run "simulate 2xbeta:1,1 --horizon 2 --truth 0.25,0.5 --policy ucb1").Out

                Expect.isMatch table @"99th percentile.*\n.*\nucb1 +0.251 +0.251 +0.251 +50.0%" "one pull of each arm"
            }
        ]
