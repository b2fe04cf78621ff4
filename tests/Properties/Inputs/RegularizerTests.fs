module Properties.RegularizerTests

open System
open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Policies
open R2Bandit.Verification
open Properties.Checks
open Properties.SmallBandits
open Properties.SampleArms

let private valueAt (arms: Belief list) text =
    RegularizedPolicy(text).Regularizer(Beliefs.IndependentBeliefs(Array.ofList arms), nan)
    |> Option.ofNullable

let private pair = [ beta 5.0 4.0; beta 2.0 2.0 ]

let private gaussianPair =
    let arm =
        Gen.map2 (fun mean variance -> Belief.FromGaussian(mean, variance, 2.0)) (Gen.elements [ -1.0; 0.0; 0.4 ])

    Gen.listOfLength 2 (arm (Gen.elements [ 0.0; 0.1; 1.0; 9.0 ]))

let private names = "mean1 mean2 var1 var2 p emax regret1 regret2 nu_ts".Split ' '

[<Tests>]
let tests =
    testList
        "regularizers"
        [
            test "arithmetic has the usual precedence" {
                let cases =
                    [
                        "1+2*3", 7.0
                        "(1+2)*3", 9.0
                        "8/4/2 - 1 - 1", -1.0
                        "2^3^2", 512.0
                        "-2^2", -4.0
                        "2^-1", 0.5
                        "2*-3 - -1", -5.0
                        " 1e-6 * 1E+6 + .5 + 2. ", 3.5
                        "min(3, 1, 2) + max(-1, abs(-4))", 5.0
                        "sqrt(16) * log(exp(2))", 8.0
                    ]

                for text, expected in cases do
                    expectWithin 1e-15 (valueAt pair text).Value expected text
            }

            forAll "every name and allocation agrees with the spec" 25 (Gen.oneof [ armsOf 2; gaussianPair ])
            <| fun arms ->
                for text in names do
                    expectWithin 1e-10 (valueAt arms text).Value (float (Expression.quantity text (toSpec arms))) text

                for text, arm in List.zip [ "1/n1"; "1/n2" ] arms do
                    expectWithin
                        1e-12
                        (valueAt arms text).Value
                        (1.0 / float (Spec.Arms.count (Bridge.toSpec arm)))
                        text

                for policy in List.map Policy.Regularized [ "nu_ts"; "nu_ids"; "0.3"; "-1"; "regret1+regret2" ] do
                    expectAllWithin
                        1e-8
                        (sharesOf policy.Definition arms)
                        (floats (counterpart policy (toSpec arms)))
                        policy.Name

            test "nu_ts and nu_ids give those policies, tiny weights included" {
                for arms in
                    [
                        pair
                        [ beta 1.0 45.0; known 0.6 ]
                        [ Belief.FromGaussian(-8.0, 1.0); known 0.0 ]
                    ] do
                    for text, policy in [ "nu_ts", Policy.ThompsonSampling; "nu_ids", Policy.Ids ] do
                        let expected = (sharesOf policy.Definition arms).Head
                        expectRelative 1e-9 (sharesOf (RegularizedPolicy text) arms).Head expected text
            }

            test "equal means are split evenly, whatever the regularizer" {
                let arms = [ beta 1.0 2.0; beta 10.0 20.0 ]
                Expect.equal (sharesOf (RegularizedPolicy "nu_ids") arms) [ 0.5; 0.5 ] "shares"
                Expect.isNone (valueAt arms "nu_ids") "a ratio over the gap has no value"
            }

            test "an infinite regularizer pulls one arm" {
                Expect.equal (sharesOf (RegularizedPolicy "1/0") pair) [ 0.0; 1.0 ] "the trailer"
                Expect.equal (sharesOf (RegularizedPolicy "log(0)") pair) [ 1.0; 0.0 ] "the leader"
            }

            test "a regularizer that is not a number names the belief" {
                let policy = Policy.Regularized "sqrt(mean1-mean2)"

                expectRefused [ "not a number"; "beta:2,2 beta:5,4" ] (fun () ->
                    sharesOf policy.Definition (List.rev pair))

                expectRefused [ "not a number"; "beta:" ] (fun () -> curveOf pair policy (RegretOptions 4))
            }

            test "errors point at the place" {
                let cases =
                    [
                        "2*nu_tz", [ "character 3"; "'nu_tz'"; "Did you mean 'nu_ts'?"; "nu_ts, nu_ids"; "sqrt" ]
                        "(p+1", [ "its end"; "expected ')'" ]
                        "p p", [ "character 3" ]
                        "2**p", [ "character 3"; "mean1" ]
                        "0,5", [ "character 2" ]
                        "min(p)", [ "character 6"; "expected ','" ]
                        "sqrt(p,2)", [ "character 7"; "expected ')'" ]
                        "sqrt", [ "expected '('" ]
                        "1e999", [ "too large" ]
                        "", [ "expected a number" ]
                        String.replicate 500 "(" + "p" + String.replicate 500 ")", [ "nested more than 64" ]
                        String.replicate 1000 "-" + "p", [ "nested more than 64" ]
                        String.replicate 500_000 "p+" + "p", [ "1000001 characters"; "2000" ]
                    ]

                for text, phrases in cases do
                    expectRefused phrases (fun () -> Policy.Regularized text)
            }

            test "the longest expression compiles" {
                expectWithin 0.0 (valueAt pair (String.replicate 999 "1+" + "1")).Value 1000.0 "the sum"
            }

            test "three arms are refused" {
                expectRefused [ "two arms, not 3" ] (fun () ->
                    curveOf (uniform 3) (Policy.Regularized "p") (RegretOptions 2))
            }
        ]
