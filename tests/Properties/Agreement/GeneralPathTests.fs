/// The paths that serve any prior, against the fast ones for independent arms.
module Properties.GeneralPathTests

open System
open Expecto
open R2Bandit
open R2Bandit.Beliefs
open R2Bandit.Solvers
open Properties.Checks
open Properties.SampleArms

let private bandits =
    [ [ beta 1 1; beta 2 1.5 ]; [ beta 1 2; known 0.4; beta 0.5 1 ] ]

[<Tests>]
let tests =
    testList
        "general paths"
        [
            test "the recursion over beliefs has the lattices' values" {
                for arms in bandits do
                    for name in [ "r2"; "ts"; "ids"; "ts+2"; "guard:0.3:r2"; "(guard:0.5:ids)+1" ] do
                        let policy, options = Policy.Parse name, SolveOptions(Truncation = 7, Power = 2.5)
                        let prior = IndependentBeliefs(Array.ofList arms, Truncation = 7)

                        let found =
                            Methods.Recursion.BeliefRecursion.Solve(prior, policy, options, RunControl())

                        let fast = Solver.Solve(arms, [ policy ], options).Policies[0]
                        expectRelative 1e-8 found.Value fast.Value.Value name
                        expectAllWithin 1e-7 found.Allocation fast.Allocation name
            }

            test "following one belief at a time gives the blocks' curves" {
                for arms in bandits do
                    for name in [ "ts"; "ids"; "ucb1"; "guard:0.5:greedy"; "r2" ] do
                        for truth in [ null; Array.take arms.Length [| 0.3; 0.4; 0.5 |] ] do
                            let policy, options =
                                Policy.Parse name, RegretOptions(7, Truth = truth, Truncation = 12)

                            let fast = ExactRegret.Compute(arms, [ policy ], options).Policies[0]

                            let plan =
                                PlayPlan(IndependentBeliefs(Array.ofList arms), policy, options.Solving, Purpose.Curve)

                            let found = Evaluators.BeliefSweep(plan.Choose(), truth).Compute(RunControl())
                            expectAllWithin 1e-9 found.CumulativeRegret fast.CumulativeRegret name
                            expectAllWithin 1e-9 found.ExpectedPulls fast.ExpectedPulls name

                            let variance (curve: RegretCurve) =
                                curve.RewardVariance.GetValueOrDefault()

                            expectWithin 1e-9 (variance found) (variance fast) name
            }

            test "every family's draws, predictions and quantiles have its moments" {
                let gaussian = Belief.FromGaussian(1, 4, 0.25)

                for arm in [ beta 0.5 3; gaussian; Belief.FromGamma(0.4, 2); Belief.FromGamma(90, 3) ] do
                    let law =
                        [ for struct (reward, chance) in arm.Family.Predict arm -> reward, chance ]

                    let expect (quantity: Belief -> float) =
                        law
                        |> List.sumBy (fun (reward, chance) -> chance * quantity (arm.Observe reward))

                    expectRelative 1e-9 (expect _.Mean) arm.Mean "the mean is a martingale"
                    let total = expect (fun later -> later.Variance + (later.Mean - arm.Mean) ** 2)
                    expectRelative 1e-9 total arm.Variance "the law of total variance"
                    let mutable random = Mathematics.RandomStream 5UL
                    let level, mutableDraws = Posterior.Quantile(arm, 0.3), ResizeArray()

                    for _ in 1..20000 do
                        mutableDraws.Add(arm.Family.Draw(&arm, &random))

                    let below =
                        mutableDraws |> Seq.averageBy (fun draw -> if draw < level then 1.0 else 0.0)

                    expectWithin 0.013 below 0.3 $"draws of {arm} under its quantile"
            }
        ]
