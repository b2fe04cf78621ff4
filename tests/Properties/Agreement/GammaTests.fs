/// Poisson rewards, against the spec and against Bernoulli rewards that are rare.
module Properties.GammaTests

open System
open System.Text.Json
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Verification
open Properties.Checks
open Properties.SampleArms
open Properties.Tool

let private gamma shape rate = Belief.FromGamma(shape, rate)

/// So many Bernoulli pulls make one Poisson pull.
let private split = 1e7

let private rare (arm: Belief) =
    if arm.IsKnown then
        known (arm.Mean / split)
    else
        beta arm.Alpha (arm.Count * split)

let private anyArms low high =
    let size =
        Gen.choose (low, high) |> Gen.map (fun tenths -> 10.0 ** (float tenths / 10.0))

    let arm =
        Gen.map2 (fun shape mean -> gamma shape (shape / mean)) size (Gen.elements [ 0.5; 0.9; 1.0; 1.01; 2.0 ])

    Gen.choose (2, 4)
    |> Gen.bind (fun count -> Gen.listOfLength count (Gen.frequency [ 4, arm; 1, Gen.constant (known 1.0) ]))

let private solve (policies: string list) (arms: Belief list) =
    Solver.Solve(arms, List.map Policy.Parse policies, SolveOptions(Tolerance = 0.05)).Policies

[<Tests>]
let tests =
    testList
        "gamma"
        [
            forAll "the posterior is the spec's" 15 (anyArms 0 10) (fun arms ->
                let belief, summary = Spec.Independent(List.map Bridge.toSpec arms), summarize arms

                expectAllWithin
                    1e-7
                    summary.ProbabilityBest
                    (List.map float (Spec.Beliefs.probabilityBest belief))
                    "P(best)"

                expectAllWithin 1e-7 summary.Regret (List.map float (Spec.Beliefs.armRegrets belief)) "regret"
                expectAllWithin 1e-7 summary.Information (List.map float (Spec.Ids.information belief)) "information")

            forAll "it is the limit of rare Bernoulli rewards, at any shape" 60 (anyArms -30 50) (fun arms ->
                let own, limit = summarize arms, summarize (List.map rare arms)
                expectAllWithin 1e-3 own.ProbabilityBest limit.ProbabilityBest "P(best)"
                expectRelative 1e-3 own.ExpectedMax (split * limit.ExpectedMax) "E max"
                let regret = Seq.map2 (*) own.ProbabilityBest own.Regret |> Seq.sum

                let covariance =
                    List.init arms.Length (fun arm -> own.Covariance(arm, arm)) |> List.sum

                expectWithin (1e-8 * regret + 1e-280) covariance regret "Stein's identity")

            test "values cover those of the Beta ladder in that limit" {
                let arms, names = [ gamma 30 60; gamma 22 50 ], [ "ts"; "r2"; "ts+1" ]

                for own, limit in Seq.zip (solve names arms) (solve names (List.map rare arms)) do
                    let allowance = own.ValueError.Value + split * limit.ValueError.Value
                    expectWithin allowance own.Value.Value (split * limit.Value.Value) own.Policy.Name
                    Expect.equal (own.Method.Contains "approximate") (own.Policy.Name <> "ts") "it says so"
            }

            test "a simulation has the exact curve" {
                let arms, policies =
                    [ gamma 2 4; gamma 3 5 ], [ Policy.ThompsonSampling; Policy.Ids; Policy.Ucb1 ]

                let exact = ExactRegret.Compute(arms, policies, RegretOptions 4).Policies

                let sampled =
                    Simulator.Run(arms, policies, SimulationOptions(4, Trials = 20000)).Policies

                for curve, run in Seq.zip exact sampled do
                    expectWithin
                        (4.0 * run.StandardError[3])
                        run.CumulativeRegret[3]
                        curve.CumulativeRegret[3]
                        $"{curve.Policy}"
            }

            test "Poisson draws have the law's mean and variance" {
                for mean in [ 0.01; 3.0; 10.0; 400.0; 1e10 ] do
                    let draws =
                        [
                            for key in 1UL .. 40000UL -> Mathematics.RandomStream(key * 7919UL).NextPoisson mean
                        ]

                    expectWithin (4.0 * sqrt (mean / 40000.0)) (List.average draws) mean "mean"
                    let variance = draws |> List.averageBy (fun draw -> (draw - mean) ** 2)
                    expectRelative (4.0 * sqrt ((2.0 + 1.0 / mean) / 40000.0)) variance mean "variance"
            }

            test "the index for any counts is the Beta one on Bernoulli rewards" {
                for arm in [ beta 1 1; beta 0.5 7; beta 12 4 ] do
                    expectWithin
                        2e-6
                        (Policies.CountGittins(0.9).Index arm)
                        (Policies.GittinsPolicy(0.9).Index arm)
                        $"{arm}"
            }

            test "every policy that makes sense plays" {
                let policies =
                    [
                        "r2"
                        "ids"
                        "ts+1"
                        "greedy"
                        "gittins:0.6"
                        "near-optimal"
                        "guard:0.5:ids"
                    ]
                    |> List.map (sprintf "--policy %s")
                    |> String.concat " "

                for batch in [ 1; 5 ] do
                    let result =
                        json
                            $"simulate gamma:2,1 gamma:3,2 known:1 --horizon 20 --trials 40 --truth 4,1,1 --batch %d{batch} %s{policies}"

                    for policy in (at "policies" result).AsArray() do
                        Expect.isGreaterThan
                            (number "expectedPulls/0" policy)
                            15.0
                            $"""{policy["policy"]} finds the best"""

                expectRefusal [ "Poisson" ] "solve 2xgamma:1,1 --policy optimal --horizon 5"
                expectRefusal [ "Gamma" ] "solve 2xgamma:1,1 --truncation 9"
                expectRefusal [ "cannot be mixed" ] "solve gamma:1,1 beta:1,1"
            }

            test "a belief is read, stored and refused like any other" {
                let arm = Belief.Parse("12/5", gamma 2 0.5, 1)
                Expect.equal $"{arm}" "gamma:14,5.5" "counts on a Gamma prior"

                let stored =
                    """{"version":1,"family":"gamma","shape":14,"rate":5.5,"pulls":5,"totalReward":12}"""

                Expect.equal
                    (JsonSerializer.Serialize arm, JsonSerializer.Deserialize<Belief> stored)
                    (stored, arm)
                    "JSON"

                Expect.throwsT<BanditInputException> (fun () -> arm.Observe -1.0 |> ignore) "a negative count"

                Expect.equal
                    (Belief.Parse "normal:1/4,sd=1,noise=2")
                    (Belief.FromGaussian(0.25, 1, 4))
                    "a noise of its own"
            }
        ]
