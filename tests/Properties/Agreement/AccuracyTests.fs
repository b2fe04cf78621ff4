/// A small accuracy study of each estimated method, and direct tests of corrections that an end result hardly shows.
module Properties.AccuracyTests

open Expecto
open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Verification
open Properties.Checks

/// Each of these checks holds a method's stated error to another method's answer, over all of the method's options.
/// `verify` has time for a case or two. Here they get more, from another seed. bench/ has the large studies.
let private studies =
    [
        "bellman-equation/nearly-known", 6
        "bellman-equation/beta-ladder", 3
        "gaussian-bellman/nearly-known", 8
        "gaussian-bellman/large-counts", 4
        "power/ladder", 6
        "proposition-4/sum", 12
        "truncation/extrapolation", 12
        "squared-regret/simulated", 5
        "squared-regret/three-arms", 2
        "pairwise/library", 2
        "pairwise/improvement", 2
        "pairwise/steps", 2
        "pairwise/noise", 2
        "known-horizon/long-ladder", 4
        "known-horizon/gaussian", 5
        "near-optimal/approximate-index", 40
        "gittins-index/library", 8
        "batches/r2", 12
    ]

let private study (name: string, count: int) =
    test name {
        let search = { Cases = Some count; Seed = seed }

        let verdict =
            List.exactlyOne (Catalogue.verify [ name ] search (R2Bandit.RunControl()))

        Expect.isNone verdict.Counterexample "the stated error covers every case"
        Expect.equal verdict.Cases count "and every case was decided"
    }

/// E(θ − λ)₊ / (λ − m) for the arm, over the same for a Gaussian arm at z deviations.
let private skewedRatio (arm: Arm) (z: float) =
    let belief = Bridge.toLibrary arm
    let reward = Real.ofFloat (R2Bandit.Policies.SkewedReward.At(&belief, z))

    let ratio (unknown: Arm) (known: Real) =
        (Beliefs.armRegrets (Independent [ unknown; Known known ])).[1]
        / (known - Arms.mean unknown)

    float (ratio arm reward / ratio (Gaussian(0R, 1R, 1R)) (Real.ofFloat z))

let private skewedArms (low: int) (high: int) =
    gen {
        let! few, times =
            Gen.zip (Numbers.tenths (10 * low + 1) (10 * high)) (Gen.elements [ 1R; 3R; 20R ])

        let! arm =
            Gen.elements [ Beta(few, few * times); Beta(few * times, few); Gamma(few, times) ]

        let! tenths = Gen.choose (2, 25)
        return arm, float tenths / 10.0
    }

let private benefitsAgainstKnown policy (arm: Arm) (known: Real) =
    Internals.pairwiseBenefits policy (Independent [ arm; Known known ])

[<Tests>]
let tests =
    testList
        "accuracy"
        [
            yield! List.map study studies

            // The series stops at the kurtosis, so what it leaves falls as the least shape to the power 3/2.
            // Integrating it numerically gives at most two thirds of the factor here.
            forAll
                "a skewed reward's series solves its equation to third order"
                200
                (skewedArms 500 1500)
                (fun (arm, z) ->
                    let belief = Bridge.toLibrary arm
                    let least = belief.Skew.LeastShape
                    expectWithin (0.25 * (1.0 + z * z) / least ** 1.5) (skewedRatio arm z) 1.0 "the ratio")

            forAll "where the series does not serve, a search solves the equation" 200 (skewedArms 0 2) (fun (arm, z) ->
                expectWithin 1e-4 (skewedRatio arm z) 1.0 "the ratio")

            forAll
                "against a known arm, each step weighs the benefit of the policy one step before it"
                40
                (Gen.zip (Gen.elements [ 1; 2; 3 ]) (Numbers.tenths 3 15))
                (fun (steps, lead) ->
                    let arm = Gaussian(0R, 1R, 1R)
                    let pair = Independent [ arm; Known lead ]
                    let benefit (q: Allocation) = Regret.regret pair q ** 2R / q[0]

                    let guide =
                        List.fold
                            (fun q _ -> Bellman.minimizer 2R (fun next -> if next = pair then benefit q else 0R) pair)
                            (Thompson.thompson pair)
                            [ 2..steps ]

                    let found = benefitsAgainstKnown $"ts+%d{steps}" arm lead
                    expectRelative 1e-9 (float found[0]) (float (benefit guide)) "the benefit")
        ]
