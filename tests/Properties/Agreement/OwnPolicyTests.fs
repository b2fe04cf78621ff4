/// A user's own rule gets all that a built-in policy does.
module Properties.OwnPolicyTests

open System
open Expecto
open R2Bandit
open Properties.Checks
open Properties.SampleArms

let private arms = [ beta 1 1; beta 2 3; beta 1 2 ]

let private rule name traits (shares: Situation -> float seq) =
    Policy.FromRule(name, PolicyRule(fun now result -> (Array.ofSeq (shares now)).CopyTo result), traits)

let private only arm =
    List.init 3 (fun each -> if each = arm then 1.0 else 0.0)

let private pullsOf (policy: Policy) horizon =
    ExactRegret.Compute(arms, [ policy ], RegretOptions horizon).Policies[0].ExpectedPulls

let private simulate policy threads =
    Simulator.Run(arms, [ policy ], SimulationOptions(10, Trials = 4000), RunControl(Threads = threads)).Policies[0]

let private refusal (action: unit -> 'T) =
    Expect.throwsC (action >> ignore) _.Message

[<Tests>]
let tests =
    testList
        "own policies"
        [
            test "an allocator that depends on the round gets no value, as the built-in one does" {
                let asked (policy: Policy) =
                    Policy.Custom("mine", Solver.Prepare(uniform 2, policy))

                let solve policy =
                    Solver.Solve(uniform 2, [ policy ], SolveOptions(Truncation = 20)).Policies[0]

                Expect.equal (solve (asked Policy.Ucb1)).Outcome.Kind OutcomeKind.NotComputed "ucb1"
                Expect.equal (solve (asked Policy.Greedy)).Outcome.Kind OutcomeKind.Infinite "greedy"
                Expect.stringContains (refusal (fun () -> solve ((asked Policy.Ucb1).Improved()))) "round" "a step"
            }

            test "a rule sees the round and the horizon wherever it is played" {
                let policy =
                    rule "by the clock" PolicyTraits.NeedsHorizon (fun now ->
                        only (
                            if now.Round < 2 then 0
                            elif now.Round = int64 now.Horizon - 1L then 2
                            else 1
                        ))

                expectAllWithin 1e-12 (pullsOf policy 10) [ 2; 7; 1 ] "exactly"
                expectAllWithin 0.0 (simulate policy 2).MeanPulls [ 2; 7; 1 ] "simulated"
                let prepared = Solver.Prepare(arms, policy, SolveOptions(Horizon = 10))
                Expect.equal (sharesOf prepared (List.updateAt 1 (arms[1].Observe(9L, 3.0)) arms)) (only 2) "asked"
                Expect.stringContains (refusal (fun () -> Solver.Solve(arms, [ policy ]))) "horizon" "without one"
            }

            test "a rule that reads the round without saying so is refused a value" {
                let policy = rule "sly" PolicyTraits.None (fun now -> only (int now.Round % 3))

                let solve () =
                    Solver.Solve(arms, [ policy ], SolveOptions(Truncation = 6))

                Expect.stringContains (refusal solve) "DependsOnRound" "the trait"
            }

            test "a rule's own draws follow the seed, on any threads" {
                let policy = rule "dice" PolicyTraits.None (fun now -> only (now.Random.Next(0, 3)))
                let one, two = simulate policy 1, simulate policy 2
                Expect.sequenceEqual one.CumulativeRegret two.CumulativeRegret "the same digits"
                expectAllWithin 0.1 one.MeanPulls (List.replicate 3 (10.0 / 3.0)) "an even split"
                Expect.stringContains (refusal (fun () -> pullsOf policy 3)) "random" "no exact curve"
            }

            test "IDS with the usual information, from the covariances, is IDS" {
                let information (now: Situation) arm =
                    let summary = now.Summary

                    List.init 3 (fun best -> summary.Covariance(arm, best), summary.ProbabilityBest[best])
                    |> List.sumBy (fun (covariance, chance) -> if chance > 0 then covariance ** 2 / chance else 0)

                let mine traits =
                    Policy.InformationDirected(
                        "mine",
                        PolicyRule(fun now gains -> (Array.init 3 (information now)).CopyTo gains),
                        traits
                    )

                for traits in [ PolicyTraits.None; PolicyTraits.ReadsPosterior ] do
                    let solved =
                        Solver.Solve(arms, [ mine traits; Policy.Ids ], SolveOptions(Truncation = 8)).Policies

                    expectRelative 1e-7 solved[0].Value.Value solved[1].Value.Value "the value"
                    expectAllWithin 1e-7 (pullsOf (mine traits) 5) (pullsOf Policy.Ids 5) "the curve"
            }

            test "information that is negative names the belief" {
                let policy =
                    Policy.InformationDirected("mine", PolicyRule(fun _ gains -> gains.Fill -1.0))

                Expect.stringContains (refusal (fun () -> pullsOf policy 3)) "beta:2,3" "the belief"
            }

            test "only a declared finite value gives a bound" {
                let bound traits =
                    let policy = rule "mine" traits _.Summary.ProbabilityBest
                    Solver.Solve([ beta 1 1; known 0.4 ], [ policy ]).Policies[0].BoundConstant

                let builtIn =
                    Solver.Solve([ beta 1 1; known 0.4 ], [ Policy.ThompsonSampling ]).Policies[0]

                Expect.isFalse (bound PolicyTraits.ReadsPosterior).HasValue "undeclared"
                let declared = bound (PolicyTraits.ReadsPosterior ||| PolicyTraits.FiniteValue)
                expectRelative 0.01 declared.Value builtIn.BoundConstant.Value "declared"
            }
        ]
