module Properties.MinimizerTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Policies
open Properties.Checks

let penalized power (regrets: float array) (gains: float array) =
    let shares = Array.zeroCreate regrets.Length
    Minimizer.Penalized(ReadOnlySpan regrets, ReadOnlySpan gains, power, Span shares), shares

let ratio power (regrets: float array) (gains: float array) =
    let shares = Array.zeroCreate regrets.Length
    Minimizer.Ratio(ReadOnlySpan regrets, ReadOnlySpan gains, power, Span shares), shares

/// Few distinct values, so that ties and points in a line are common.
let points =
    Gen.choose (2, 6)
    |> Gen.bind (fun arms -> Gen.two (Gen.arrayOfLength arms (Gen.choose (1, 6) |> Gen.map (fun n -> float n / 4.0))))

let dot = Array.fold2 (fun sum x y -> sum + x * y) 0.0

let pairMixes arms =
    [
        for one in 0 .. arms - 1 do
            for other in 0 .. one - 1 do
                for step in 0..40 ->
                    Array.init arms (fun arm ->
                        if arm = one then float step / 40.0
                        elif arm = other then 1.0 - float step / 40.0
                        else 0.0)
    ]

[<Tests>]
let tests =
    testList
        "minimiser"
        [
            forAll
                "no mix does better, and the order of the arms does not matter"
                300
                (Gen.zip (Gen.elements [ 1.5; 2.0; 3.0 ]) points)
            <| fun (power, (regrets, gains)) ->
                for minimise, combine in [ penalized, (-); ratio, (/) ] do
                    let objective mix =
                        combine (dot mix regrets ** power) (dot mix gains)

                    let least, shares = minimise power regrets gains
                    expectWithin 1e-12 (Array.sum shares) 1.0 "shares"
                    expectWithin 1e-12 (objective shares) least "the minimum is attained"

                    Expect.isLessThanOrEqual
                        least
                        (List.min (List.map objective (pairMixes regrets.Length)) + 1e-12)
                        "minimum"

                    expectAllWithin
                        1e-9
                        (Array.rev (snd (minimise power (Array.rev regrets) (Array.rev gains))))
                        shares
                        "mirror"

            test "arms that differ by rounding share evenly" {
                expectAllWithin
                    1e-15
                    (snd (ratio 2.0 [| 0.3; 0.1 + 0.2; 0.3 |] [| 1; 1; 1 |]))
                    (List.replicate 3 (1.0 / 3.0))
                    "thirds"
            }

            test "a tiny weight against a known leader keeps its digits" {
                expectRelative 1e-12 (snd (ratio 2.0 [| 1e-18; 0.5 |] [| 0; 1 |])).[1] 2e-18 "regret over gap"
            }

            test "the online form solves the paper's two envelopes" {
                expectAllWithin
                    1e-15
                    (OnlineForm.Minimize(4.0, [| 1.0; 2; 3 |], [| 1.0; 2; 5 |]))
                    [ 0; 0.5; 0.5 ]
                    "on an edge"

                expectAllWithin
                    1e-15
                    (OnlineForm.Minimize(4.0, [| 1.0; 2; 3 |], [| 1.0; 5; 2 |]))
                    [ 0; 0; 1 ]
                    "at a corner"
            }
        ]
