module Properties.BackwardInductionTests

open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Methods.Optimum
open R2Bandit.Runtime
open Properties.Checks
open Properties.SmallBandits
open Properties.SampleArms

let private solveWith run (arms: Belief list) (horizon: int) =
    BackwardInduction.Solve(Array.ofList arms, horizon, run)

let private solve = solveWith (RunControl())

let private agreesWithSpec (arms, horizon) =
    let found, prior = solve arms horizon, toSpec arms
    expectWithin 1e-9 found.HorizonRegret.Value (float (Spec.Baselines.leastRegret horizon prior)) "regret"
    expectAllWithin 1e-15 found.Allocation (floats (Spec.Baselines.horizonOptimal horizon prior)) "allocation"
    let curve = curveOf arms Policy.Optimal (RegretOptions horizon)
    expectAllWithin 1e-9 curve.CumulativeRegret (floats (Spec.Baselines.horizonOptimalCurve horizon prior)) "curve"

/// A third arm that pays nothing changes no choice, but has every belief visited instead of a band of them.
let private dense (arms: Belief list) = arms @ [ known 0.0 ]

[<Tests>]
let tests =
    testList
        "known-horizon optimum"
        [
            forAll "two arms agree with the spec" 30 (Gen.zip (armsOf 2) (Gen.choose (1, 7))) agreesWithSpec
            forAll "three arms agree with the spec" 12 (Gen.zip (armsOf 3) (Gen.choose (1, 4))) agreesWithSpec

            test "skipping beliefs far from a tie loses nothing, at any vector width" {
                for arms in
                    [
                        uniform 2
                        [ beta 0.3 2.0; beta 4.5 3.0 ]
                        [ beta 400.0 600.0; beta 1.0 1.0 ]
                    ] do
                    let expected = (solve (dense arms) 90).HorizonRegret.Value

                    for width in System.Enum.GetValues<VectorWidth>() do
                        let found = solveWith (RunControl(Width = width)) arms 90
                        expectWithin 1e-10 found.HorizonRegret.Value expected $"%A{arms} at {width}"
            }

            test "two thresholds in each row give every choice" {
                for arms in [ uniform 2; [ beta 2.0 1.0; beta 1.0 1.0 ]; [ beta 0.4 0.7; beta 3.0 5.5 ] ] do
                    let prepare arms =
                        Solver.Prepare(arms, Policy.Optimal, SolveOptions(Horizon = 36))

                    let banded, everywhere = prepare arms, prepare (dense arms)

                    let after (arm: Belief) pulls =
                        [ for wins in 0..pulls -> arm.Observe(int64 pulls, float wins) ]

                    for first, second in
                        [
                            for n in 0..35 do
                                for m in 0 .. 35 - n -> n, m
                        ] do
                        for one, other in List.allPairs (after arms[0] first) (after arms[1] second) do
                            if
                                sharesOf banded [ one; other ] @ [ 0.0 ]
                                <> sharesOf everywhere (dense [ one; other ])
                            then
                                failtest $"the choices differ at {one} {other}"
            }

            test "its curve ends at its regret, below that of every other policy" {
                let arms = [ beta 2.0 3.0; beta 1.0 1.0 ]
                let policies = List.map Policy.Parse [ "optimal"; "r2"; "ids"; "gittins:0.95" ]

                let totals =
                    [
                        for curve in ExactRegret.Compute(arms, policies, RegretOptions 40).Policies ->
                            Seq.last curve.CumulativeRegret
                    ]

                expectWithin 1e-10 totals.Head (solve arms 40).HorizonRegret.Value "forward equals backward"
                Expect.all totals.Tail (fun total -> total > totals.Head) "the optimum is the floor"
            }

            test "known arms alone split the best mean evenly, with no regret" {
                let found = solve [ known 0.7; known 0.2; known 0.7 ] 5

                Expect.equal
                    (List.ofArray found.Allocation, found.HorizonRegret.Value)
                    ([ 0.5; 0.0; 0.5 ], 0.0)
                    "shares"
            }

            test "the result does not depend on the threads" {
                let regret threads =
                    (solveWith (RunControl(Threads = threads)) [ beta 1.0 2.0; beta 1.0 1.0 ] 120).HorizonRegret

                Expect.equal (regret 4) (regret 1) "the same bits"
            }
        ]
