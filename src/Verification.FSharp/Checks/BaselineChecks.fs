/// Greedy, UCB1, the known-horizon optimum, and discounting.
module internal R2Bandit.Verification.BaselineChecks

open FsCheck.FSharp
open R2Bandit.Spec
open R2Bandit.Spec.Regret
open R2Bandit.Spec.Baselines
open R2Bandit.Spec.Discounted
open R2Bandit.Spec.BaselineTheorems
open R2Bandit.Verification.Judge

let private greedyChecks: Check list =
    [
        check
            ("greedy/exact", exactly, 150)
            (Cases.withAllocation (Priors.upTo 4 Priors.finite))
            (fun (belief, q) -> greedyHasLeastRegret belief q)
            [
                "swapped arms", fun (belief, q) -> regret belief (greedy (Benefit.swap belief)) <== regret belief q
            ]
        agreeByArm ("greedy/library", rounding, 150) (Priors.upTo 5 Priors.wholeBeta) (Library.allocate "greedy") greedy
    ]

/// Each arm's pulls and successes.
let private histories: Cases<(Real * Real) list> =
    let arm =
        gen {
            let! pulls = Gen.frequency [ 1, Gen.choose (0, 2); 3, Gen.choose (1, 40) ]
            let! successes = Numbers.whole 0 pulls
            return Real.ofInt pulls, successes
        }

    let describe (history: (Real * Real) list) =
        String.concat " " [ for pulls, successes in history -> $"{successes}/{pulls}" ]

    Cases(Gen.choose (2, 4) |> Gen.bind (fun count -> Gen.listOfLength count arm), (fun _ -> Seq.empty), describe)

let private ucbChecks: Check list =
    let meetsHoeffding (history: (Real * Real) list) =
        Claim.All
            [
                ucb1FollowsIndex history
                for pulls, total in history do
                    ucbIndexMeetsHoeffding (List.sumBy fst history) pulls total
            ]

    let withoutTwo (history: (Real * Real) list) =
        let rounds = List.sumBy fst history
        allEqual (ucb1 history) (Simplex.highest [ for pulls, total in history -> ucbIndex (sqrt rounds) pulls total ])

    let library (history: (Real * Real) list) =
        let prior = Array.replicate history.Length (R2Bandit.Belief.FromBeta(1.0, 1.0))

        Library.allocateAt
            "ucb1"
            prior
            [|
                for pulls, total in history -> prior[0].Observe(int64 (float pulls), float total)
            |]

    [
        check ("ucb1/floats", rounding, 300) histories meetsHoeffding [ "a dropped factor of 2", withoutTwo ]
        agreeByArm ("ucb1/library", rounding, 200) histories library ucb1
    ]

let private horizonChecks: Check list =
    let agrees (reference: int -> Belief -> Real) (horizon: int, prior: Belief) =
        let result =
            Library.solveWith (R2Bandit.SolveOptions(Horizon = horizon)) "optimal" prior

        Real.ofFloat result.HorizonRegret.Value
        === reference horizon (Bridge.inFloats prior)

    [
        check
            ("known-horizon/exact", exactly, 40)
            (plays (Priors.bernoulli 2))
            (fun (((_, policy), horizon), prior) -> optimumBeatsEveryPolicy policy horizon prior)
            [
                "the optimum for one round more",
                fun (((_, policy), horizon), prior) ->
                    leastRegret (horizon + 1) prior <== cumulativeRegret policy horizon prior
            ]
        checkWith
            ("known-horizon/library", rounding, 30)
            (Cases.both (Cases.wholeBetween "T" 1 6) (Priors.wholeBeta 2))
            agrees
            leastRegret
            [ "greedy in place of the optimum", cumulativeRegret greedy ]
    ]

let private discounts (most: int) : Cases<Real> =
    Cases.numbers "γ" (fun _ -> false) (Gen.choose (1, most) |> Gen.map (fun tenths -> Real.fraction tenths 10))

/// With γ ≤ 0.6, what lies beyond the spec's 20 pulls moves an index by far less than this.
let private indexAccuracy: Tolerance =
    absolute 2e-4 "2e-4: the accuracy of a Gaussian index; both layers use grids"

let private discountChecks: Check list =
    let earnsItsValue (((discount: Real, depth: int), (_, other: Policy)), (prior: Belief, q: Allocation)) =
        Claim.All
            [
                valueIsGreatestReward discount depth other prior
                maximiserIsDeterministic discount (discountedValue discount (depth - 1)) prior q
            ]

    let discountedTwice (((discount: Real, depth: int), _), (prior: Belief, _)) =
        discountedValue discount depth prior
        === discountedUpdate (discount ** 2R) (discountedValue discount (depth - 1)) prior

    let retires (claim: Real -> Arm -> Real -> Claim) ((discount: Real, premium: Real), belief: Belief) =
        let arm = List.head (Bridge.armsOf belief)
        claim discount arm (Arms.mean arm + premium)

    let meanIsIndex (discount: Real) (arm: Arm) (retirement: Real) =
        discountedValue discount 5 (Independent [ arm; Known retirement ])
        === retirement / (1R - discount)

    let agrees (index: Real -> Arm -> Real) (discount: Real, belief: Belief) =
        let arm = List.head (Bridge.armsOf (Bridge.inFloats belief))
        Internals.gittinsIndex discount arm === index discount arm

    let premiums =
        Cases.numbers "λ − m" (fun _ -> false) (Numbers.magnitude -3 -1 |> Gen.map ((+) (Real.fraction 1 999983)))

    [
        check
            ("discounted-bellman/exact", exactly, 30)
            (Cases.both
                (Cases.both (Cases.both (discounts 9) (Cases.wholeBetween "depth" 1 2)) anyPolicies)
                (Cases.withAllocation (Priors.finiteRates 2)))
            earnsItsValue
            [ "γ² in place of γ", discountedTwice ]
        checkWith
            ("gittins-index/retirement", rounding, 40)
            (Cases.both (Cases.both (discounts 9) premiums) (Priors.wholeBeta 1))
            retires
            (fun discount -> indexIsFairRetirement discount 5)
            [ "the mean in place of the index", meanIsIndex ]
        checkWith
            ("gittins-index/library", indexAccuracy, 8)
            (Cases.both (discounts 6) (Priors.anyOf [ Priors.wholeBeta 1; Priors.moderateGaussian 1 ]))
            agrees
            (fun discount -> gittinsIndex discount 20)
            [ "the mean in place of the index", fun _ -> Arms.mean ]
    ]

/// A leader that is well known and a trailer that is not, so that the index and the mean often choose differently.
let private explorations: Cases<Belief> =
    gen {
        let! wins, losses = Gen.two (Numbers.whole 1 2)
        let! count = Numbers.whole 20 60
        let! lead = Numbers.whole 0 9
        let mean = wins / (wins + losses) + lead / 100R
        return! Gen.shuffle [ Beta(wins, losses); Beta(mean * count, (1R - mean) * count) ]
    }
    |> Gen.map (List.ofArray >> Independent >> Bridge.inFloats)
    |> Priors.ofGen
    |> Cases.unshrunk

let private gittinsChecks: Check list =
    let half = Float 0.5

    // Stopping at this depth moves an index by under 1e-5 for γ ≤ 0.9.
    let bracketsRoot (shift: Real) (discount: Real, belief: Belief) =
        let arm, margin = List.head (Bridge.armsOf (Bridge.inFloats belief)), Float 2e-5
        let index = Internals.gittinsIndex discount arm + shift
        let gain = advantageWithin (Float(float discount)) 70 arm
        Claim.All [ isPositive (gain (index - margin)); isPositive -(gain (index + margin)) ]

    let patient =
        Cases.numbers "γ" (fun _ -> false) (Gen.elements [ 4R / 5R; 9R / 10R ])

    [
        checkWith
            ("gittins-index/optimal", rounding, 6)
            explorations
            (fun policy -> indexPolicyIsOptimal policy half 11)
            (gittins half 16)
            [ "greedy in place of the index", greedy ]
        checkWith
            ("gittins-index/patient", relative 0.0 "the advantage changes sign within 2e-5 of the library's index", 4)
            (Cases.unshrunk (Cases.both patient (Priors.wholeBeta 1)))
            bracketsRoot
            0R
            [ "an index 1e-4 too high", Float 1e-4 ]
        agreeByArm
            ("gittins-index/choice", rounding, 15)
            explorations
            (Library.allocate "gittins:0.5")
            (gittins half 16)
    ]

let all: Check list =
    greedyChecks @ ucbChecks @ horizonChecks @ discountChecks @ gittinsChecks
