/// The policies that need no value function, against the spec.
module Properties.AllocatorTests

open Expecto
open FsCheck.FSharp
open R2Bandit
open R2Bandit.Policies
open R2Bandit.Verification
open Properties.Checks
open Properties.SampleArms

let private inSpec arms =
    Spec.Independent(List.map Bridge.toSpec arms)

let private agrees policy (counterpart: Spec.Belief -> Spec.Real list) arms =
    expectAllWithin 1e-7 (allocationOf policy arms) (List.map float (counterpart (inSpec arms))) $"{policy}"

let private histories =
    gen {
        let! pulls = Gen.choose (0, 6)
        let! wins = Gen.choose (0, pulls)
        return pulls, wins
    }
    |> Gen.listOfLength 3

let private ucbAgrees (history: (int * int) list) =
    let arms =
        [ for pulls, wins in history -> (beta 7 2).Observe(int64 pulls, float wins) ]

    let real count = Spec.Real.ofFloat (float count)

    let expected =
        Spec.Baselines.ucb1 [ for pulls, wins in history -> real pulls, real wins ]

    expectAllWithin 1e-15 (allocationOf Policy.Ucb1 arms) (List.map float expected) "ucb1"

let private gittinsAgrees (arms: Belief list) =
    let gittins = GittinsPolicy 0.6

    let indices =
        [
            for arm in arms -> float (Spec.Discounted.gittinsIndex (Spec.Real.ofFloat 0.6) 25 (Bridge.toSpec arm))
        ]

    for arm, index, share in List.zip3 arms indices (allocationOf (Policy.Gittins 0.6) arms) do
        let tolerance = if arm.Kind = BeliefKind.Gaussian then 2e-4 else 1e-5
        expectWithin tolerance (gittins.Index arm) index $"index of {arm}"
        Expect.isTrue (share = 0.0 || index > List.max indices - tolerance) "only the highest index is pulled"

let private closedFormAgrees (arms: Belief list) =
    let share = float (Spec.OneArmed.share (inSpec [ arms.Head; known 0.55 ]))
    let shares = allocationOf Policy.R2 [ known 0.55; arms.Head; known 0.1; known 0.55 ]
    expectAllWithin 1e-9 shares [ (1.0 - share) / 2.0; share; 0.0; (1.0 - share) / 2.0 ] "r2"

let private givesProbabilities arms =
    for policy in [ Policy.ThompsonSampling; Policy.Ids; Policy.Greedy; Policy.Gittins 0.5 ] do
        let shares = allocationOf policy arms
        Expect.all shares (fun share -> share >= 0.0) $"{policy} is not negative"
        expectWithin 1e-12 (List.sum shares) 1.0 $"{policy} sums to 1"

[<Tests>]
let tests =
    testList
        "allocators"
        [
            forAll "ts agrees with the spec" 25 modestArms (agrees Policy.ThompsonSampling Spec.Thompson.thompson)
            forAll "ids agrees with the spec" 40 modestArms (agrees Policy.Ids Spec.Ids.ids)
            forAll "greedy agrees with the spec" 100 modestArms (agrees Policy.Greedy Spec.Baselines.greedy)
            forAll "ucb1 agrees with the spec" 200 histories ucbAgrees
            forAll "gittins agrees with the spec" 16 modestArms gittinsAgrees
            forAll
                "r2 with one unknown arm agrees with the spec"
                40
                (modestArms |> Gen.filter (fun arms -> not arms.Head.IsKnown))
                closedFormAgrees
            forAll "extreme beliefs get probabilities" 150 extremeArms givesProbabilities

            test "ids takes the leader once regret and information underflow" {
                Expect.equal (allocationOf Policy.Ids [ normal -100 1; normal 0 1e-6 ]) [ 0.0; 1.0 ] "two arms"
                let arms = [ beta 1e9 9e9; beta 9e9 1e9; beta 5e9 5e9 ]
                Expect.equal (allocationOf Policy.Ids arms) [ 0.0; 1.0; 0.0 ] "three arms"
            }

            test "ids keeps a tiny weight against a known leader" {
                // E (θ − c)₊ = (1 − c)^(b + 1) / (b + 1) for Beta(1, b).
                let expected = 0.5 ** 101.0 / 101.0 / (0.5 - 1.0 / 101.0)
                let shares = allocationOf Policy.Ids [ beta 1 100; beta 1 400; known 0.5 ]
                expectRelative 1e-8 shares[0] expected "weight"
            }

            test "gittins splits identical arms evenly" {
                Expect.equal
                    (allocationOf (Policy.Gittins 0.9) [ beta 2 1; beta 1 3; beta 2 1 ])
                    [ 0.5; 0.0; 0.5 ]
                    "split"
            }

            test "a discount too close to 1 is refused" {
                Tool.expectRefusal [ "0.99999"; "0.9999." ] "solve 2xbeta:1,1 --policy gittins:0.99999"
                Tool.expectRefusal [ "0.9995"; "0.999." ] "solve 2xnormal:0,sd=1 --policy gittins:0.9995"
            }
        ]
