/// The methods for joint priors against each other.
module Properties.JointPriorTests

open System
open Expecto
open R2Bandit
open R2Bandit.Cli.Reproduction.Study
open Properties.Checks
open Properties.SampleScenarios

let private expectSameRegret (exact: float) (simulated: SimulatedPolicy) label =
    expectWithin (4.0 * Seq.last simulated.StandardError + 1e-9) (Seq.last simulated.CumulativeRegret) exact label

let private manyScenarios count arms =
    let random = Random 3
    scenarios RewardKind.Bernoulli [ for _ in 1..count -> 1.0, List.init arms (fun _ -> random.NextDouble()) ]

let private linear =
    JointPrior.FromFeatures(rows [ [ 1.0; 0.0 ]; [ 0.0; 1.0 ]; [ 0.7; 0.7 ]; [ -0.5; 0.2 ] ], Belief.FromGaussian(0, 2))

let private curves =
    [
        test "simulation agrees with the exact curves, from the prior and at a truth" {
            for prior, truth in
                [
                    JointModels.Prices 0.5, null
                    JointModels.Prices 0.5, [| 0.8; 0.6; 0.45 |]
                    poissonWorlds, null
                    JointModels.Pooled 5, null
                ] do
                for name in [ "ts"; "ids"; "r2"; "ts+1"; "greedy"; "guard:0.3:r2" ] do
                    let exact = regret prior name (RegretOptions(5, Truth = truth)) |> Seq.last

                    expectSameRegret
                        exact
                        (simulate prior name (SimulationOptions(5, Trials = 6000, Truth = truth)))
                        name
        }

        test "the squares of a curve's steps add up to no more than the value" {
            for prior in [ twoWorlds; JointModels.Revealing 5 ] do
                for name in [ "ts"; "r2" ] do
                    let curve = 0.0 :: List.ofSeq (regret prior name (RegretOptions 25))
                    let squares = List.pairwise curve |> List.sumBy (fun (a, b) -> (b - a) ** 2.0)
                    let value = (solve prior name).Value.Value
                    Expect.isTrue (0.4 * value < squares && squares <= value * 1.001) $"%s{name}: {squares}, {value}"
        }

        test "no policy beats the optimum of a horizon" {
            for prior in [ JointModels.Prices 0.3; JointModels.TwoClues 5 ] do
                let least =
                    Solver.Solve(prior, [ Policy.Optimal ], SolveOptions(Horizon = 8)).Policies[0].HorizonRegret.Value

                let total name =
                    regret prior name (RegretOptions 8) |> Seq.last

                expectWithin 1e-9 (total "optimal") least "its own curve"

                for name in [ "r2"; "ids"; "greedy" ] do
                    Expect.isGreaterThanOrEqual (total name) (least - 1e-12) name
        }

        test "a seed gives the same bits on any threads, and in shares" {
            for prior in [ manyScenarios 30 4; linear; correlated -0.4 [ 0.0, 1.0; 0.1, 2.0 ] ] do
                let policies, options =
                    [ Policy.ThompsonSampling; Policy.Ids ], SimulationOptions(6, Trials = 700)

                let totals (result: SimulationResult) =
                    [ for one in result.Policies -> Seq.last one.CumulativeRegret ]

                let alone = Simulator.Run(prior, policies, options, RunControl(Threads = 1))

                Expect.equal
                    (totals (Simulator.Run(prior, policies, options, RunControl(Threads = 3))))
                    (totals alone)
                    "threads"

                let shares =
                    [ for rank in 0..2 -> Simulator.RunShare(prior, policies, options, rank, 3) ]

                Expect.equal (totals (Simulator.Merge(prior, policies, options, shares))) (totals alone) "shares"
        }
    ]

let private gaussians =
    [
        test "uncorrelated arms, and features that share nothing, are independent arms" {
            let arms = Array.create 3 (Belief.FromGaussian(0, 2))

            let identity =
                rows [ for arm in 0..2 -> [ for at in 0..2 -> if at = arm then 1.0 else 0.0 ] ]

            for name in [ "ts"; "ids" ] do
                let options = SimulationOptions(15, Trials = 3000)
                let usual = simulate arms name options

                for prior in
                    [
                        JointPrior.FromCorrelation(arms, 0)
                        JointPrior.FromFeatures(identity, arms[0])
                    ] do
                    let joint = simulate prior name options
                    let error = Double.Hypot(Seq.last joint.StandardError, Seq.last usual.StandardError)
                    expectWithin (4.0 * error) (Seq.last joint.CumulativeRegret) (Seq.last usual.CumulativeRegret) name
        }

        test "a correlation near 0 has the value of independent arms" {
            let arms = [| Belief.FromGaussian(0.3, 1); Belief.FromGaussian(0, 0.5) |]

            let usual, joint =
                solve arms "r2", solve (JointPrior.FromCorrelation(arms, 1e-6)) "r2"

            expectWithin (usual.ValueError.Value + joint.ValueError.Value) joint.Value.Value usual.Value.Value "value"
        }

        test "the estimated chances of being best are within their error" {
            let solution =
                Solver.Solve(correlated 0.5 (List.replicate 5 (0.0, 1.0)), [ Policy.ThompsonSampling ])

            Expect.isLessThan solution.ProbabilityBestError.Value 0.01 "the error"

            expectAllWithin
                solution.ProbabilityBestError.Value
                solution.ProbabilityBest
                (List.replicate 5 0.2)
                "chances"
        }
    ]

let private later =
    [
        test "a prepared policy answers at a posterior as a new solve does" {
            for prior, arm, pulls, total in
                [
                    JointModels.TwoClues 4, 4, 1L, 0.0025
                    JointModels.Prices 0.5, 1, 5L, 3.0
                    gaussianWorlds, 0, 2L, 0.3
                    correlated -0.5 [ 0.2, 1.0; 0.0, 0.5 ], 0, 3L, 0.4
                ] do
                let posterior = prior.Observe(arm, pulls, total)

                for name in [ "r2"; "ts+1"; "ids" ] do
                    let prepared = Solver.Prepare(prior, Policy.Parse name)
                    expectAllWithin 0.03 (prepared.AllocateAt posterior) (solve posterior name).Allocation name
        }

        test "a policy that stops learning has an infinite value" {
            let stuck = scenarios RewardKind.Bernoulli [ 0.5, [ 0.5; 0.1 ]; 0.5, [ 0.5; 0.7 ] ]
            Expect.equal (solve stuck "greedy").Outcome.Kind OutcomeKind.Infinite "with noise"
            let exact = scenarios RewardKind.Exact [ 0.5, [ 0.5; 0.1 ]; 0.5, [ 0.5; 0.7 ] ]
            Expect.equal (solve exact "greedy").Outcome.Kind OutcomeKind.Infinite "without"
        }

        test "a scenario that is given twice changes no value, whichever method that brings" {
            let table = [ 0.3, [ 0.75; 0.1 ]; 0.7, [ 0.25; 0.9 ] ]

            let nudged copy =
                [
                    for weight, means in table -> weight, List.map ((+) (1e-7 * float copy)) means
                ]

            let found =
                solve (scenarios RewardKind.Bernoulli (List.collect nudged [ 0..2 ])) "ts"

            expectWithin found.ValueError.Value found.Value.Value 0.166684 found.Method
        }
    ]

let private refusals =
    let expectRefused (phrase: string) (action: unit -> 'T) =
        try
            action () |> ignore
            failtest $"nothing was refused; expected '%s{phrase}'"
        with :? BanditInputException as refusal ->
            Expect.stringContains refusal.Message phrase "the message names the cause"

    [
        test "R2 out of reach is refused, with what works" {
            expectRefused "ids" (fun () -> solve (manyScenarios 9 3) "r2")
            expectRefused "ids" (fun () -> simulate linear "r2" (SimulationOptions 5))
        }

        test "a copy of the marginals is not taken for independent arms" {
            expectRefused "JointPrior" (fun () -> solve (Array.ofSeq twoWorlds) "ts")
        }

        test "too many states are refused within the memory limit" {
            expectRefused "ts" (fun () ->
                Solver.Solve(JointModels.Revealing 40, [ Policy.R2 ], null, RunControl(MemoryLimit = 20_000_000L)))
        }
    ]

[<Tests>]
let tests = testList "joint priors" (curves @ gaussians @ later @ refusals)
