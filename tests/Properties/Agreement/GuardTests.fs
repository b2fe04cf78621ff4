module Properties.GuardTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open Properties.Checks
open Properties.SampleArms
open Properties.SmallBandits
open Properties.TwoArmSolves

let private parse = Policy.Parse

let private mixed weight (chances: float seq) (shares: float seq) =
    Seq.map2 (fun chance share -> weight * chance + (1.0 - weight) * share) chances shares

let private solved (options: SolveOptions) (arms: Belief list) name =
    Solver.Solve(arms, [ parse name ], options).Policies[0]

let private names =
    [
        test "guards with the same meaning are equal" {
            for one, other in
                [
                    "guard:0:ids+1", "ids+1"
                    "guard:1:optimal", "ts"
                    "guard:0.3:ts", "ts"
                    "guard:0.5:guard:0.5:ids", "guard:0.75:ids"
                    "guard:0.5:r2+3", "GUARD: .5 :r2"
                    "(guard:1:ids)+2", "ts+2"
                ] do
                Expect.equal (parse one) (parse other) one
                Expect.equal (hash (parse one)) (hash (parse other)) one

            for one, other in [ "guard:0.5:ids+1", "(guard:0.5:ids)+1"; "guard:0.5:r2", "(guard:0.5:r2)+1" ] do
                Expect.notEqual (parse one) (parse other) one
        }
        test "a guard's name parses back" {
            let half = Policy.Ids.Guarded 0.5

            for policy in
                [
                    half.Improved()
                    half.Improved().Improved().Guarded(0.1).Improved 2
                    Policy.Ids.Improved().Guarded 0.25
                    Policy.Regularized("p+1").Guarded(1e-5).Improved()
                    (parse "guard:0.5:ids+1").Improved()
                    (parse "(guard:0.5:r2)+1").Improved()
                ] do
                Expect.equal (parse policy.Name) policy policy.Name
        }
        test "a weight outside 0 to 1, or a missing part, is refused" {
            for text in
                [
                    "guard:1.5:ids"
                    "guard:-0.1:ids"
                    "guard:NaN:ts"
                    "guard:ids"
                    "guard:0.5"
                    "guard:0.5:"
                ] do
                expectRefused [ "from 0 to 1"; "guard:0.5:ids" ] (fun () -> parse text)

            expectRefused [ "Unknown policy 'best'" ] (fun () -> parse "guard:0.5:best")
            expectRefused [ "too deeply" ] (fun () -> parse (String('(', 5000) + "ts" + String(')', 5000)))
        }
    ]

let private everywhere =
    [
        forAll "a guard mixes in each arm's chance of being best" 40 (Gen.zip modestArms (Gen.choose (0, 10)))
        <| fun (arms, tenths) ->
            let weight = float tenths / 10.0

            for policy in [ Policy.Ids; Policy.Greedy; Policy.Ucb1 ] do
                let expected =
                    mixed weight (summarize arms).ProbabilityBest (allocationOf policy arms)

                expectAllWithin 1e-12 (allocationOf (policy.Guarded weight) arms) expected policy.Name

        test "so does a guard on a solved policy, by every method" {
            for arms, options, inner in
                [
                    [ beta 3 2; beta 1 1 ], SolveOptions(Truncation = 12), "r2"
                    [ beta 3 2; beta 1 1; beta 2 2 ], SolveOptions(Truncation = 8), "ts+1"
                    [ normal 0.2 0.1; normal 0 1 ], SolveOptions(), "r2"
                    [ normal 0 1; known 0.5; known 0.1 ], SolveOptions(), "ids+1"
                    [ beta 3 2; beta 1 1 ], SolveOptions(Horizon = 9), "optimal"
                ] do
                let expected =
                    mixed 0.3 (summarize arms).ProbabilityBest (solved options arms inner).Allocation

                expectAllWithin 1e-9 (solved options arms $"guard:0.3:{inner}").Allocation expected inner
        }
        test "a batch is the guarded mix of the planned one" {
            let arms = [ beta 30 970; beta 45 955; beta 2 40 ]

            let planned name =
                sharesOf (Solver.PrepareBatch(arms, parse name, 5000)) arms

            for inner in [ "ids"; "r2" ] do
                let expected = mixed 0.5 (summarize arms).ProbabilityBest (planned inner)
                expectAllWithin 1e-12 (planned $"guard:0.5:{inner}") expected inner
        }
        test "the ladder's guarded values are the limit of the lattices'" {
            let arms = [ beta 2 1; beta 1 1 ]

            for name in [ "guard:0.5:r2"; "(guard:0.5:ids)+1" ] do
                let ladder = solved (SolveOptions()) arms name

                let limit =
                    solveBy Methods.ValueMethod.Extrapolation (RunControl()) (SolveOptions()) (parse name) arms

                expectWithin (errorOf ladder + limit.ValueError) (valueOf ladder) limit.Value name
                Expect.isLessThan limit.ValueError (0.02 * limit.Value) "the comparison is sharp"
        }
        test "a guard gives greedy a finite value" {
            let arms = [ normal 0 1; known 0.2 ]
            let guarded = solved (SolveOptions()) arms "guard:0.5:greedy"
            Expect.isTrue (solved (SolveOptions()) arms "greedy").IncompleteLearning "greedy"
            Expect.isGreaterThan (valueOf guarded) (valueOf (solved (SolveOptions()) arms "r2")) "above the least"
            Expect.isLessThan (errorOf guarded) (0.05 * valueOf guarded) "and known"
        }
        test "the exact curve has the reference value" {
            let curve =
                curveOf (uniform 2) (parse "guard:0.5:ids") (RegretOptions(201, Truth = [| 0.9; 0.99 |]))

            expectWithin 1e-7 (Seq.last curve.CumulativeRegret) 1.9083800572777805 "regret"
        }
        test "simulations of guards agree with their exact curves" {
            for arms, name in
                [
                    uniform 2, "guard:0.5:ids"
                    uniform 2, "guard:0.3:optimal"
                    [ beta 2 1; beta 1 1; known 0.6 ], "guard:0.4:r2"
                    uniform 3, "guard:0.2:ids"
                ] do
                let truncation = Nullable 18
                let exact = curveOf arms (parse name) (RegretOptions(15, Truncation = truncation))
                let options = SimulationOptions(15, Trials = 20_000, Truncation = truncation)
                let found = Simulator.Run(arms, [ parse name ], options).Policies[0]

                expectWithin
                    (4.0 * Seq.last found.StandardError)
                    (Seq.last found.CumulativeRegret)
                    (Seq.last exact.CumulativeRegret)
                    name
        }
        test "a guarded optimum is refused beside a known arm, which it has no plan for" {
            expectRefused [ "known arm" ] (fun () ->
                curveOf [ beta 1 1; known 0.5 ] (parse "guard:0.5:optimal") (RegretOptions 5))
        }
    ]

[<Tests>]
let tests = testList "guard" (names @ everywhere)
