module Properties.AnyCountsTheorems

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Spec
open R2Bandit.Verification
open Properties.Checks
open Properties.TwoArmSolves
open Properties.SampleArms

let hundredths low high =
    Gen.choose (low, high) |> Gen.map (fun n -> float n / 100.0)

let gaussianArm =
    Gen.map3
        (fun mean variance noise -> R2Bandit.Belief.FromGaussian(mean, variance, noise))
        (hundredths -100 100)
        (hundredths 5 300)
        (hundredths 50 200)

let gaussianArms = Gen.listOfLength 2 gaussianArm

let betaArms =
    Gen.listOfLength 2 (Gen.map2 beta (hundredths 50 3000) (hundredths 50 3000))

let inSpec arms =
    Independent(List.map Bridge.toSpec arms)

let ofSpec belief =
    match belief with
    | Independent arms -> List.map Bridge.toLibrary arms
    | _ -> failtest "the arms are independent"

let rescaled scale shift arms =
    Gaussians.rescaled (Real.ofFloat scale) (Real.ofFloat shift) (inSpec arms)
    |> ofSpec

let expectScaled factor changed original =
    List.iter2 (fun got value -> expectRelative 1e-6 got (factor * value) "value") (coarse changed) (coarse original)

let bellmanResidual arms =
    let values =
        R2Bandit.Methods.Ladders.Ladder.Values(
            Array.ofList arms,
            R2Bandit.Methods.Stages [ R2Bandit.Policy.R2 ],
            Nullable(),
            RunControl()
        )

    let value belief =
        let later = ofSpec belief |> Array.ofList
        Real.ofFloat (values.At(&later[0], &later[1]).Value)

    float (Bellman.update 2R value (inSpec arms) / value (inSpec arms)) - 1.0

[<Tests>]
let tests =
    testList
        "any counts theorems"
        [
            forAll "shifting both means changes nothing" 10 (Gen.zip gaussianArms (hundredths -9000 9000))
            <| fun (arms, shift) -> expectScaled 1.0 (rescaled 1.0 shift arms) arms

            forAll "scaling rewards by c scales V by c squared" 10 (Gen.zip gaussianArms (hundredths 1 9000))
            <| fun (arms, scale) -> expectScaled (scale * scale) (rescaled scale 0.0 arms) arms

            forAll "R2 <= TS+1 <= TS <= Proposition 1's bound" 16 (Gen.oneof [ gaussianArms; betaArms ])
            <| fun arms ->
                let values = Array.ofList (coarse arms)
                let bound = float (Finiteness.entropyBound (inSpec arms))
                Expect.isAscending [ 0.0; values[0]; values[2]; values[1]; bound ] "the order of the values"

            test "Gaussian values solve the spec's Bellman equation" {
                for arms in [ [ normal 0.5 0.25; normal 0.0 1.0 ]; [ normal 0.0 2.0; normal 0.2 1.0 ] ] do
                    expectWithin 0.002 (bellmanResidual arms) 0.0 "relative residual"
            }

            test "a vanishing variance gives Proposition 4" {
                for mean in [ -1.0; -0.4; 0.3 ] do
                    let known = [ normal mean 1.0; R2Bandit.Belief.FromKnown 0.0 ]
                    let nearly = r2 [ normal mean 1.0; normal 0.0 1e-10 ]
                    expectWithin 1e-3 nearly.Allocation[0] (float (OneArmed.share (inSpec known))) "share"
                    expectCovered [ nearly ] [ r2 known ]
            }

            test "large Beta counts tend to the Gaussian answer" {
                let arms = [ beta 3e6 7e6; beta 12004000.0 27996000.0 ]

                let gaussian =
                    arms
                    |> List.map (fun arm -> R2Bandit.Belief.FromGaussian(arm.Mean, arm.Variance, 0.21))

                expectCovered (solve [ "r2"; "ts+1" ] arms) (solve [ "r2"; "ts+1" ] gaussian)
            }

            test "the paper's example has uncertainty but no tension" {
                let results =
                    solve [ "r2"; "ts" ] [ normal 1.0 100.0; normal -1.0 0.01 ] |> Array.ofList

                expectAllWithin 0.0 results[0].Allocation [ 1.0; 0.0 ] "R2 pulls the uncertain leader"
                Expect.equal results[0].Regularizer (Nullable 0.0) "no tension"
                expectWithin 1e-4 results[1].Allocation[1] 0.42074 "TS pulls arm 2 with chance Φ(−0.2)"
                Expect.isGreaterThan results[1].Regularizer.Value 7.0 "much uncertainty"
            }

            test "improvement steps fall to R2" {
                let values =
                    solve
                        [ "ts"; "ts+1"; "ts+2"; "ts+40"; "r2+1"; "r2" ]
                        [ beta 3.0 5.0; R2Bandit.Belief.FromKnown 0.7 ]
                    |> List.map valueOf

                Expect.isDescending (List.take 4 values) "each step helps"
                expectAllWithin 1e-12 (List.skip 3 values) (List.replicate 3 (List.last values)) "the limit is R2"
            }
        ]
